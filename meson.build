project(
  'cmplx_roots_sg',
  'cpp', 'c',
  version: '1.1.0',
  license: 'Apache-2.0',
  meson_version: '>=1.0.0',
  default_options: ['buildtype=release', 'cpp_std=c++17', 'c_std=c99'],
)

cpp = meson.get_compiler('cpp')
math = cpp.find_library('m', required: false)
openmp = dependency('openmp', language: 'cpp', required: get_option('openmp'))
xsimd = dependency('xsimd', version: '>=8.1', include_type: 'system', required: get_option('xsimd'))
has_fortran = add_languages('fortran', native: false, required: get_option('fortran'))

public_include = include_directories('include')
install_headers(
  'include/cmplx_roots_sg.h',
  'include/cmplx_roots_sg.hpp',
  'include/cmplx_roots_sg_zroots.hpp',
)

# Each subdirectory adds its libraries here: name, description, dependency and .pc fields.
packages = []
subdir('src')
if has_fortran
  subdir('fortran')
endif

# A directory under the prefix is written relative to it, so that the tree can be moved.
foreach package : packages
  configure_file(
    input: 'cmplx_roots_sg.pc.in',
    output: package['name'] + '.pc',
    install_dir: get_option('libdir') / 'pkgconfig',
    configuration: {
      'prefix': get_option('prefix'),
      'libdir': '${prefix}' / get_option('libdir'),
      'includedir': '${prefix}' / get_option('includedir'),
      'version': meson.project_version(),
      'name': package['name'],
      'description': package['description'],
      'requires': package.get('requires', 'cmplx_roots_sg'),
      'libs': package.get('libs', ''),
      'libs_private': package.get('libs_private', ''),
      'cflags': package.get('cflags', ''),
    },
  )
  meson.override_dependency(package['name'], package['dependency'])
endforeach

has_tests = false
if not meson.is_subproject()
  subdir('docs/examples')
  gtest = dependency('gtest', include_type: 'system', required: get_option('tests'))
  has_tests = gtest.found()
  if has_tests
    subdir('tests')
  endif
endif

summary(
  {
    'Kernels': xsimd.found() ? ', '.join(instruction_sets.keys()) : 'plain double only (no xsimd)',
    'Threads': openmp.found() ? 'OpenMP' : 'one thread only (no OpenMP)',
    'Fortran module': has_fortran,
    'Tests': has_tests,
  },
  bool_yn: true,
)
