package dev.crowfoot.bench.worker;

import dev.crowfoot.bench.data.Checksum;
import dev.crowfoot.bench.data.Item;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/** The right answers, worked out before the clock starts. */
final class Expected {
  private static final int COLUMNS = 8;

  /** The rows that the mutations insert. */
  static final List<Item> ITEMS = IntStream.range(0, Driver.MUTATIONS).mapToObj(Item::at).toList();

  /** The seconds of the timestamp that the server gives to a commit of {@link #ITEMS}. */
  static final long COMMIT_SECONDS = ITEMS.stream().mapToLong(item -> item.id() + COLUMNS).sum();

  private static final long[] ROWS =
      IntStream.range(0, Item.COUNT).mapToLong(place -> Checksum.expected(place, 1)).toArray();
  private static final Map<Integer, Long> SCANS = new ConcurrentHashMap<>();

  private Expected() {}

  static long row(long place) {
    return ROWS[(int) (place % Item.COUNT)];
  }

  static long scan(int rows) {
    return SCANS.computeIfAbsent(rows, count -> Checksum.expected(0, count));
  }
}
