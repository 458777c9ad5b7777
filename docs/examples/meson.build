foreach name : ['solve', 'light_curve']
  executable(name, name + '.c', dependencies: [core_dependency, math], build_by_default: false)
endforeach

# The ZROOTS scheme is built with -O2, as an old program would be.
executable(
  'race',
  'race.cpp',
  '../../tests/bench/yardstick.cpp',
  include_directories: '../../tests',
  dependencies: core_dependency,
  override_options: ['optimization=2'],
  build_by_default: false,
)
