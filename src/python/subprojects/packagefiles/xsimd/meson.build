project('xsimd', version: '8.1.0', license: 'BSD-3-Clause')
xsimd_dependency = declare_dependency(include_directories: include_directories('include', is_system: true))
meson.override_dependency('xsimd', xsimd_dependency)
