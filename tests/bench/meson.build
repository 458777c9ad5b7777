yardstick = static_library(
  'yardstick',
  'yardstick.cpp',
  override_options: ['optimization=2'],
  kwargs: test_options,
)

foreach name : ['speed', 'warm_speed', 'wild_speed', 'real_speed', 'disc_speed', 'model_speed', 'long_speed']
  program = executable(
    name,
    name + '.cpp',
    link_with: [yardstick, zroots_libraries['double']],
    dependencies: [support, core_dependency, dynamic_loader],
    kwargs: test_options,
  )
  runs += {'name': name, 'program': program, 'timed': true}
endforeach

foreach name : ['scaling', 'other_calls', 'paper_speed']
  program = executable(
    name,
    name + '.cpp',
    dependencies: [support, core_dependency],
    kwargs: test_options,
  )
  runs += {'name': name, 'program': program, 'timed': true}
endforeach

executable(
  'paper_data',
  'paper_data.cpp',
  dependencies: [support, core_dependency],
  kwargs: test_options,
)
