yardstick = static_library(
  'yardstick',
  'yardstick.cpp',
  override_options: ['optimization=2'],
  kwargs: test_options,
)

foreach name : ['speed', 'warm_speed', 'wild_speed', 'real_speed', 'disc_speed', 'model_speed', 'survey_speed', 'long_speed']
  program = executable(
    name,
    name + '.cpp',
    link_with: [yardstick, zroots_libraries['double']],
    dependencies: [support, core_dependency, dynamic_loader],
    kwargs: test_options,
  )
  runs += {'name': name, 'program': program, 'timed': true}
endforeach

# Each of these is timed beside us if it is installed.
general_solvers = []
foreach name, found : {
  'GSL': dependency('gsl', include_type: 'system', required: false),
  'EIGEN': dependency('eigen3', include_type: 'system', required: false),
  'MPSOLVE': cpp.find_library('mps', has_headers: 'mps/mps.h', required: false),
}
  if found.found()
    general_solvers += declare_dependency(dependencies: found, compile_args: '-DSG_HAS_' + name)
  endif
endforeach
program = executable(
  'general_speed',
  'general_speed.cpp',
  'general_solvers.cpp',
  cpp_args: '-DNDEBUG',
  dependencies: [support, core_dependency, dynamic_loader, general_solvers],
  kwargs: test_options,
)
runs += {'name': 'general_speed', 'program': program, 'timed': true}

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
