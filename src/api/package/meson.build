# What pkg-config and CMake need to find the installed libraries. A directory under the prefix is
# written relative to it, so that the tree can be moved.
libdir = get_option('libdir')
includedir = get_option('includedir')
is_movable = not fs.is_absolute(libdir)
libdir_to_prefix = ''
foreach part : libdir.split('/')
  libdir_to_prefix += part in ['', '.'] ? '' : '/..'
endforeach

# pkg-config's --define-prefix takes the prefix to be just above libdir. With a deeper one, as
# Debian's is, paths start from the file itself. Those under /usr must stay plain, to be left out.
pc_prefix = '${prefix}'
if is_movable and libdir_to_prefix != '/..' and get_option('prefix') != '/usr'
  pc_prefix = '${pcfiledir}/..' + libdir_to_prefix
endif

cmake_targets = []
foreach package : packages
  name = package['name']
  requires = package.get('requires', 'cmplx_roots_sg')
  is_static = package.get('static', get_option('default_library') == 'static')
  needs = package.get('static_needs', [])
  include = package.get('include', includedir)
  is_included = include == includedir or include.startswith(includedir + '/')
  folder = is_included ? '${includedir}' + ('|' + include).replace('|' + includedir, '') : pc_prefix / include
  configure_file(
    input: meson.project_source_root() / 'cmplx_roots_sg.pc.in',
    output: name + '.pc',
    install_dir: libdir / 'pkgconfig',
    configuration: {
      'prefix': get_option('prefix'),
      'libdir': pc_prefix / libdir,
      'includedir': pc_prefix / includedir,
      'version': meson.project_version(),
      'name': name,
      'description': package['description'],
      'requires': requires,
      'libs': is_static ? ' '.join([''] + needs) : '',
      'libs_private': ' '.join(needs),
      'cflags': 'include' in package ? '-I' + folder : '',
    },
  )

  suffix = is_static ? 'a' : {'darwin': 'dylib', 'windows': 'dll.a', 'cygwin': 'dll.a'}.get(system, 'so')
  links = (is_static ? needs : []) + (requires != '' ? ['cmplx_roots_sg::' + requires] : [])
  cmake_targets += '_cmplx_roots_sg_import(@0@ @1@ "@2@" "@3@")'.format(
    name, suffix, include, ';'.join(links),
  )
endforeach

cmake_prefix = is_movable ? '${here}/../..' + libdir_to_prefix : get_option('prefix')
foreach file : ['config', 'config-version']
  configure_file(
    input: file + '.cmake.in',
    output: 'cmplx_roots_sg-' + file + '.cmake',
    install_dir: libdir / 'cmake/cmplx_roots_sg',
    configuration: {
      'prefix': cmake_prefix,
      'libdir': cmake_prefix / libdir,
      'includedir': cmake_prefix / includedir,
      'targets': '\n'.join(cmake_targets),
      'version': meson.project_version(),
      'pointer_size': cpp.sizeof('void*'),
    },
  )
endforeach
