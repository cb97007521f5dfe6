package dev.crowfoot.reliability;

import java.util.List;

/**
 * One row of the ledger.
 *
 * @param seen the source's balance as the transaction read it, or {@link #NONE}
 * @param parity of that balance as the outcome of the first statement showed it, or {@link #NONE}
 */
record Transfer(long id, long source, long target, long amount, long seen, long parity) {
  static final long NONE = -1;

  private static final List<String> COLUMNS =
      List.of("id", "src", "dst", "amount", "seen", "parity");

  static Transfer parse(List<String> row) {
    long[] cells = row.stream().mapToLong(Long::parseLong).toArray();
    return new Transfer(cells[0], cells[1], cells[2], cells[3], cells[4], cells[5]);
  }

  Transfer having(long balance, long firstParity) {
    return new Transfer(id, source, target, amount, balance, firstParity);
  }

  Sql insert() {
    return new Sql(
        "INSERT INTO transfer (id, src, dst, amount, seen, parity) VALUES (?, ?, ?, ?, ?, ?)",
        values());
  }

  Put put() {
    return new Put(true, "transfer", COLUMNS, values());
  }

  private List<Long> values() {
    return List.of(id, source, target, amount, seen, parity);
  }
}
