package dev.crowfoot.bench.harness;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ReportTest {
  @Test
  void showsMediansRangesAndRatiosAndLeavesOutWhatWasNotMeasured() {
    Report report = new Report();
    for (double micros : new double[] {900, 100, 120}) {
      report.add("query", "a", new Sample(micros * 1_000, 50, 0, 1, 0, 0));
      report.add("query", "b", new Sample(micros * 10_000, 125, 0, 2, 0, 0));
    }
    assertThat(report.table().replaceAll(" +", " "))
        .isEqualTo(
            """
            | Workload | Driver | Wall (range) | Ratio | CPU (range) | Ratio | Calls |
            | --- | --- | --- | --- | --- | --- | --- |
            | query | a | 120 µs (100-900) | | 50 ns (50-50) | | 1 |
            | query | b | 1.2 ms (1-9) | 10.00 | 125 ns (125-125) | 2.50 | 2 |
            """);
  }
}
