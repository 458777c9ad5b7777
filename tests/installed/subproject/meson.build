project('consumer', 'c')

executable(
  'caller',
  'caller.c',
  dependencies: [dependency('cmplx_roots_sg'), meson.get_compiler('c').find_library('m')],
)
