# Adds up xunit's summary lines, which read:
#   Ostwald.Tests  Total: 9, Errors: 0, Failed: 1, Skipped: 2, Not Run: 3, Time: 4.5s
# "Total" includes the tests that were skipped or not run, and neither kind has passed.
# An error is a failure outside any test. So is a suite, of the number in "suites", that died before its summary.
BEGIN { FS = "[:,] *" }

/ Total: .* Not Run: / {
  summaries++
  passed += $2 - $6 - $8 - $10
  failed += $4 + $6
  skipped += $8 + $10
}

END { printf "%d passed, %d failed, %d skipped\n", passed, failed + suites - summaries, skipped }
