# Counts checks, for the scripts that source it. Nested scripts share one tally file.

if [ -z "${SG_TALLY:-}" ]; then
  SG_TALLY=$(mktemp)
  export SG_TALLY
  owns_tally=yes
fi

# check NAME COMMAND...: runs the command, stopping at its first error, and shows its output only
# if it fails. A command that ends with 77 is skipped, and its last line says why.
check() {
  local name=$1 log started=$SECONDS
  shift
  log=$(mktemp)
  (
    set -e
    "$@"
  ) >"$log" 2>&1
  local code=$?
  if [ $code -eq 0 ]; then
    echo "ok    $name ($((SECONDS - started)) s)"
    echo passed >>"$SG_TALLY"
  elif [ $code -eq 77 ]; then
    echo "skip  $name: $(tail -n 1 "$log")"
    echo skipped >>"$SG_TALLY"
    code=0
  else
    tail -n 60 "$log" | cut -c 1-300
    echo "FAIL  $name"
    echo failed >>"$SG_TALLY"
    has_failed=yes
  fi
  rm -f "$log"
  return $code
}

# Runs Meson's tests, and counts each GoogleTest case that passed. Failures count once, in `check`.
meson_test() {
  meson test --print-errorlogs -C "$@"
  sed -n 's/^\[       OK \].*/passed/p' "$1/meson-logs/testlog.txt" >>"$SG_TALLY"
}

# Prints the closing line, if this script is the outermost. Fails if any of its checks has.
finish() {
  if [ -n "${owns_tally:-}" ]; then
    ! grep -q skipped "$SG_TALLY" || echo "$(grep -c skipped "$SG_TALLY") skipped"
    echo "$(grep -c passed "$SG_TALLY") passed, $(grep -c failed "$SG_TALLY") failed"
    rm -f "$SG_TALLY"
  fi
  [ -z "${has_failed:-}" ]
}
