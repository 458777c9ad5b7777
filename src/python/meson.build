# pip runs this through backend.py, which adds the library's sources and the file VERSION.
project(
  'cmplx_roots_sg_python',
  'cpp',
  version: files('VERSION'),
  meson_version: '>=1.0.0',
  default_options: ['buildtype=release', 'cpp_std=c++17'],
)

lacks_xsimd = []
if get_option('installed_library')
  library = dependency('cmplx_roots_sg', version: '>=' + meson.project_version(), allow_fallback: false)
else
  # The system's xsimd, or else that of subprojects/xsimd.wrap. If that fails too, the build goes on.
  xsimd = dependency('xsimd', version: '>=8.1', required: false, allow_fallback: true)
  subproject(
    'cmplx_roots_sg',
    default_options: ['default_library=static', 'fortran=disabled', 'install=false']
    + (xsimd.found() ? [] : ['xsimd=disabled']),
  )
  library = dependency('cmplx_roots_sg')
  lacks_xsimd = xsimd.found() ? [] : ['-DSG_LACKS_XSIMD']
endif

python = import('python').find_installation(pure: false)
python.extension_module(
  '_core',
  'core.cpp',
  # It must need no C++ runtime. Loading the system's would keep conda's newer one from SciPy.
  cpp_args: ['-fno-exceptions', '-fno-threadsafe-statics'] + lacks_xsimd,
  # The C calls stay inside, where no other copy of the library can take their place.
  link_args: meson.get_compiler('cpp').get_supported_link_arguments('-Wl,--exclude-libs,ALL'),
  dependencies: [library, python.dependency()],
  subdir: 'cmplx_roots_sg',
  install: true,
)

sources = []
foreach name : [
  '__init__.py',
  '_adaptors.py',
  '_arguments.py',
  '_clusters.py',
  '_containers.py',
  '_core.pyi',
  '_exact.py',
  '_lensing.py',
  '_roots.py',
  '_series.py',
  '_slices.py',
  '_statuses.py',
  'jax.py',
  'mulensmodel.py',
  'py.typed',
  'pylima.py',
]
  sources += 'cmplx_roots_sg' / name
endforeach
python.install_sources(sources, subdir: 'cmplx_roots_sg')
