test_include = [include_directories('.'), public_include]
# The library needs no OpenMP runtime, but the tests play a host that has one.
openmp = dependency('openmp', language: 'cpp', required: get_option('openmp').disabled() ? get_option('openmp') : false)
test_args = [
  '-ffp-contract=off',
  '-D_USE_MATH_DEFINES',
  '-DSG_DATA_DIR="' + meson.current_source_dir() / 'data' + '"',
  '-DSG_PROJECT_VERSION="' + meson.project_version() + '"',
]
if get_option('optimization') in ['1', '2', '3', 's'] and get_option('b_sanitize') in ['none', '']
  test_args += '-DSG_HAS_SMALL_FRAMES'
endif
# Nothing here is built until a test or a benchmark asks for it.
test_options = {'build_by_default': false, 'include_directories': test_include}

# Before 1.7, Meson builds every test's program in a plain build, and even to install. So unless the
# tests were asked for, it is not told of the programs, and a script builds each as it is run.
runner = []
if not (get_option('tests').enabled() or meson.version().version_compare('>=1.7') or is_windows or meson.is_cross_build())
  runner = [find_program('build_and_run.py')]
endif
# Each entry has a name, a program, and the keywords for test() or, if `timed`, for benchmark().
runs = []

support_library = static_library(
  'support',
  'support/big.cpp',
  'support/big_judge.cpp',
  'support/cases.cpp',
  'support/direct_disc.cpp',
  'support/disc_call.cpp',
  'support/disc_families.cpp',
  'support/error_laws.cpp',
  'support/far_edge.cpp',
  'support/promises.cpp',
  'support/quad_families.cpp',
  'support/quadrature.cpp',
  'support/families.cpp',
  'support/judge.cpp',
  'support/kinds.cpp',
  'support/lens_reference.cpp',
  'support/reference.cpp',
  'support/series_families.cpp',
  'support/solvers.cpp',
  'support/true_caustics.cpp',
  'support/true_lens.cpp',
  cpp_args: test_args,
  kwargs: test_options + {'include_directories': test_include + private_include},
)
support = declare_dependency(link_with: support_library, compile_args: test_args)
test_main = declare_dependency(
  link_with: static_library('test_main', 'unit/main.cpp', dependencies: gtest, kwargs: test_options),
  dependencies: [support, gtest, dependency('threads')],
)
# The tests' own code needs no speed, and compiles sooner without optimisation.
suite_options = test_options + {'override_options': ['optimization=0']}

suites = {
  'unit': executable(
    'unit_tests',
    'unit/all_roots_test.cpp',
    'unit/arguments_test.cpp',
    'unit/batch_test.cpp',
    'unit/caustics_test.cpp',
    'unit/chebyshev_test.cpp',
    'unit/cpp_test.cpp',
    'unit/disc_test.cpp',
    'unit/distinct_test.cpp',
    'unit/environment_test.cpp',
    'unit/error_control_test.cpp',
    'unit/error_laws_test.cpp',
    'unit/far_test.cpp',
    'unit/general_model_test.cpp',
    'unit/hexadecapole_test.cpp',
    'unit/judge_test.cpp',
    'unit/legacy_test.cpp',
    'unit/lens_test.cpp',
    'unit/model_test.cpp',
    'unit/multilens_test.cpp',
    'unit/one_root_test.cpp',
    'unit/path_test.cpp',
    'unit/quad_test.cpp',
    'unit/real_coefficients_test.cpp',
    'unit/real_roots_test.cpp',
    'unit/single_lens_test.cpp',
    'unit/stack_test.cpp',
    'unit/starts_test.cpp',
    'unit/threads_test.cpp',
    dependencies: [test_main, core_dependency, openmp, dependency('threads')],
    cpp_pch: 'unit/pch/precompiled.hpp',
    kwargs: suite_options,
  ),
}

foreach real, shim : zroots_libraries
  suites += {
    'zroots_' + real: executable(
      'zroots_' + real + '_tests',
      'unit/zroots_test.cpp',
      cpp_args: '-DSG_REAL=' + real,
      link_with: shim,
      dependencies: [test_main, core_dependency],
      kwargs: suite_options,
    ),
  }
endforeach

if cpp.has_link_argument('-Wl,--wrap=malloc')
  subdir('internal')
endif

foreach name, program : suites
  foreach instruction_set : instruction_sets.keys()
    runs += {
      'name': name + ' on ' + instruction_set,
      'program': program,
      'keywords': {
        'env': {'CMPLX_ROOTS_SG_ISA': instruction_set},
        'suite': instruction_set,
        # The longest goes first, so that it does not end alone.
        'priority': instruction_set == 'baseline' ? 1 : 0,
      },
    }
  endforeach
endforeach

foreach name, count : {'soak': '100000', 'point_soak': '6400', 'long_soak': '2000'}
  program = executable(
    name,
    name + '.cpp',
    dependencies: [support, core_dependency, openmp],
    kwargs: test_options,
  )
  runs += {'name': 'a short ' + name, 'program': program, 'args': [count], 'keywords': {'suite': 'soak'}}
endforeach

program = executable(
  'disc_hunt',
  'hunt/draws.cpp',
  'hunt/hunt.cpp',
  'hunt/screen.cpp',
  dependencies: [support, core_dependency, openmp],
  kwargs: test_options,
)
runs += {'name': 'a short hunt', 'program': program, 'args': ['70'], 'keywords': {'suite': 'soak'}}

# The benchmarks load their peers with dlopen.
if not is_windows
  dynamic_loader = dependency('dl')
  subdir('bench')
endif

foreach run : runs
  program = run['program']
  args = run.get('args', [])
  if runner.length() > 0
    args = [meson.global_build_root(), program.full_path()] + args
    program = runner[0]
  endif
  if run.get('timed', false)
    benchmark(run['name'], program, args: args, timeout: 1800, verbose: true)
  else
    test(run['name'], program, args: args, timeout: 1200, kwargs: run['keywords'])
  endif
endforeach
