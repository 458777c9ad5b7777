lane_probes = []
kernel_archives = []
foreach name, args : instruction_sets
  lane_probes += static_library(
    'lane_probe_' + name,
    'lane_probe.cpp',
    'sure_probe.cpp',
    cpp_args: library_args + args + ['-DSG_ISA=' + name],
    include_directories: test_include + private_include,
    dependencies: xsimd,
    build_by_default: false,
  )
  kernel_archives = [kernel_libraries[name]] + kernel_archives
  test(
    'symbols of ' + name,
    find_program('check_symbols.sh'),
    args: [find_program('nm').full_path(), name, kernel_libraries[name]],
    suite: 'structure',
  )
endforeach

test(
  'layers',
  find_program('check_layers.py'),
  args: meson.project_source_root() / 'src',
  suite: 'structure',
)

test('faces', find_program('check_faces.py'), args: meson.project_source_root(), suite: 'structure')

suites += {
  'internal': executable(
    'internal_tests',
    'fast_path_test.cpp',
    'lanes_test.cpp',
    'memory_test.cpp',
    'probes.cpp',
    'quota_test.cpp',
    'rules_test.cpp',
    'team_test.cpp',
    objects: core.extract_all_objects(recursive: false),
    cpp_args: front_args,
    link_args: ['-Wl,--wrap=malloc'] + (is_windows ? [] : ['-Wl,--wrap=pthread_create']),
    link_whole: lane_probes,
    link_with: kernel_archives,
    dependencies: [test_main, math, threads],
    kwargs: suite_options + {'include_directories': test_include + private_include},
  ),
}
