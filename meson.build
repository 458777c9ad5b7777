project(
  'cmplx_roots_sg',
  'cpp', 'c',
  version: '1.3.0',
  license: 'Apache-2.0',
  meson_version: '>=1.0.0',
  default_options: ['buildtype=release', 'cpp_std=c++17', 'c_std=c99'],
)

fs = import('fs')
cpp = meson.get_compiler('cpp')
math = cpp.find_library('m', required: false)
# The threads are the system's own, and follow OpenMP's settings: see src/dispatch/team.hpp.
threads = dependency('threads', required: get_option('openmp'))
system = host_machine.system()
is_windows = system in ['windows', 'cygwin']
xsimd = dependency('xsimd', version: '>=8.1', include_type: 'system', required: get_option('xsimd'))
has_fortran = add_languages('fortran', native: false, required: get_option('fortran'))

# Linking with -ffast-math or -Ofast adds code that flushes the subnormals of whoever loads a library.
exact_link_args = ['-O2', '-fno-fast-math', '-fno-unsafe-math-optimizations']
# The x87 unit rounds twice, which the error bounds do not allow for.
if host_machine.cpu_family() == 'x86'
  add_project_arguments('-msse2', '-mfpmath=sse', language: ['c', 'cpp'])
endif

public_include = include_directories('include')
installs = get_option('install')
if installs
  install_headers(
    'include/cmplx_roots_sg.h',
    'include/cmplx_roots_sg.hpp',
    'include/cmplx_roots_sg_zroots.hpp',
  )
endif

# Each subdirectory adds its libraries here: see src/api/package/ for the fields.
packages = []
subdir('src')
if has_fortran
  subdir('fortran')
endif

foreach package : packages
  meson.override_dependency(package['name'], package['dependency'])
endforeach
if installs
  subdir('src/api/package')
endif

has_tests = false
if not meson.is_subproject()
  alias_target('libraries', installed_libraries)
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
    'Threads': threads.found(),
    'Fortran module': has_fortran,
    'Tests': has_tests,
  },
  bool_yn: true,
)
