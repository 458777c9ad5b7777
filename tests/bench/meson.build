yardstick = static_library(
  'yardstick',
  'yardstick.cpp',
  override_options: ['optimization=2'],
  kwargs: test_options,
)

speed = executable(
  'speed',
  'speed.cpp',
  link_with: [yardstick, zroots_libraries['double']],
  dependencies: [support, core_dependency, dependency('dl')],
  kwargs: test_options,
)
benchmark('speed', speed, timeout: 900, verbose: true)
