package dev.crowfoot.bench.harness;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** A Markdown table of medians. A ratio is a driver's figure over that of the first one listed. */
final class Report {
  private static final List<String> HEADINGS =
      List.of(
          "Workload",
          "Driver",
          "Wall (range)",
          "Ratio",
          "CPU (range)",
          "Ratio",
          "Allocated (range)",
          "Calls",
          "Threads",
          "Memory");
  private static final List<String> TIME_UNITS = List.of("ns", "µs", "ms", "s");
  private static final List<String> SIZE_UNITS = List.of("B", "KB", "MB", "GB");

  private final Map<String, Map<String, List<Sample>>> samples = new LinkedHashMap<>();

  void add(String workload, String driver, Sample sample) {
    samples
        .computeIfAbsent(workload, name -> new LinkedHashMap<>())
        .computeIfAbsent(driver, name -> new ArrayList<>())
        .add(sample);
  }

  void print(String title) {
    if (!samples.isEmpty()) {
      System.out.println("\n## " + title + "\n\n" + table());
    }
  }

  String table() {
    List<List<String>> rows = new ArrayList<>();
    samples.forEach(
        (workload, drivers) -> {
          List<Sample> first = drivers.values().iterator().next();
          drivers.forEach((driver, own) -> rows.add(row(workload, driver, own, first)));
        });
    List<Integer> shown =
        IntStream.range(0, HEADINGS.size())
            .filter(column -> rows.stream().anyMatch(row -> !row.get(column).isEmpty()))
            .boxed()
            .toList();
    rows.add(0, HEADINGS);
    rows.add(1, HEADINGS.stream().map(heading -> "---").toList());
    StringBuilder table = new StringBuilder();
    for (List<String> row : rows) {
      for (int column : shown) {
        int width = rows.stream().mapToInt(other -> other.get(column).length()).max().orElse(0);
        String cell = row.get(column);
        table.append("| ").append(cell).append(" ".repeat(width - cell.length() + 1));
      }
      table.append("|\n");
    }
    return table.toString();
  }

  private static List<String> row(
      String workload, String driver, List<Sample> own, List<Sample> first) {
    double calls = median(own, Sample::calls);
    double threads = median(own, Sample::threads);
    return List.of(
        workload,
        driver,
        spread(own, Sample::wallNanos, TIME_UNITS),
        ratio(own, first, Sample::wallNanos),
        spread(own, Sample::cpuNanos, TIME_UNITS),
        ratio(own, first, Sample::cpuNanos),
        spread(own, Sample::allocatedBytes, SIZE_UNITS),
        calls < 0.5 ? "" : rounded(calls, 4),
        threads == 0 ? "" : rounded(threads, 4),
        spread(own, Sample::memoryBytes, SIZE_UNITS));
  }

  private static String spread(
      List<Sample> samples, ToDoubleFunction<Sample> figure, List<String> units) {
    double median = median(samples, figure);
    if (median == 0) {
      return "";
    }
    int unit = (int) Math.max(0, Math.min(units.size() - 1, Math.log10(median) / 3));
    double scale = Math.pow(1_000, unit);
    var range = samples.stream().mapToDouble(figure).summaryStatistics();
    return String.format(
        "%s %s (%s-%s)",
        rounded(median / scale, 3),
        units.get(unit),
        rounded(range.getMin() / scale, 3),
        rounded(range.getMax() / scale, 3));
  }

  private static String ratio(
      List<Sample> own, List<Sample> first, ToDoubleFunction<Sample> figure) {
    return own.equals(first)
        ? ""
        : String.format(Locale.ROOT, "%.2f", median(own, figure) / median(first, figure));
  }

  private static double median(List<Sample> samples, ToDoubleFunction<Sample> figure) {
    double[] sorted = samples.stream().mapToDouble(figure).sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  private static String rounded(double value, int digits) {
    return new BigDecimal(value, new MathContext(digits)).stripTrailingZeros().toPlainString();
  }
}
