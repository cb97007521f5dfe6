package dev.crowfoot.reliability;

import static org.assertj.core.api.Assertions.assertThat;

import dev.crowfoot.Key;
import dev.crowfoot.KeySet;
import dev.crowfoot.Read;
import dev.crowfoot.testkit.TestDatabase;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The schema, its statements, and what must be true of it whatever has gone wrong. */
final class Bank {
  static final int ACCOUNTS = 6;

  static final Sql LEDGER = Sql.of("SELECT src, dst, amount FROM transfer");
  static final Sql BAD_UPDATE = Sql.of("UPDATE ghost SET balance = 0 WHERE id = 0");
  static final Sql DUPLICATE = Sql.of("INSERT INTO account (id, balance) VALUES (0, 0)");

  private static final long OPENING_BALANCE = 1_000_000;

  /** What a worker was told of a transfer. */
  enum Outcome {
    COMMITTED,
    FAILED,
    UNKNOWN
  }

  private record Report(Transfer transfer, Outcome outcome, String story) {}

  private final TestDatabase db;
  private final Map<Long, Report> reports = new ConcurrentHashMap<>();

  Bank(TestDatabase db) {
    this.db = db;
    String account =
        "CREATE TABLE account (id INT64, balance INT64, holder STRING(MAX)) PRIMARY KEY (id)";
    String transfer =
        "CREATE TABLE transfer (id INT64, src INT64, dst INT64, amount INT64, seen INT64, parity INT64) PRIMARY KEY (id)";
    db.ddl(inDialect(account), inDialect(transfer));
    db.update(
        IntStream.range(0, ACCOUNTS)
            .mapToObj(id -> "(" + id + ", " + OPENING_BALANCE + ", '" + holder(id) + "')")
            .collect(
                Collectors.joining(", ", "INSERT INTO account (id, balance, holder) VALUES ", "")));
  }

  static Sql scan(boolean byKey) {
    Sql sql = Sql.of("SELECT id, balance, holder FROM account ORDER BY id");
    return byKey ? sql.orRead(Read.of("account", KeySet.all(), "id", "balance", "holder")) : sql;
  }

  static Sql balance(long account, boolean byKey) {
    Sql sql = Sql.of("SELECT balance FROM account WHERE id = ?", account);
    return byKey ? sql.orRead(Read.of("account", KeySet.of(Key.of(account)), "balance")) : sql;
  }

  /** Fails, by dividing by zero, exactly when the balance is even. */
  static Sql requireOdd(long account) {
    return Sql.of("SELECT 1 / MOD(balance, 2) FROM account WHERE id = ?", account);
  }

  static Sql set(long account, long balance) {
    return Sql.of("UPDATE account SET balance = ? WHERE id = ?", balance, account);
  }

  static Sql add(long account, long amount) {
    return Sql.of("UPDATE account SET balance = balance + ? WHERE id = ?", amount, account);
  }

  static Put put(long account, long balance) {
    return new Put(false, "account", List.of("id", "balance"), List.of(account, balance));
  }

  Sql returningBalance(Sql update) {
    return new Sql(
        update.text() + db.dialect().pick(" THEN RETURN balance", " RETURNING balance"),
        update.values());
  }

  static long onlyValue(List<List<String>> rows) {
    assertThat(rows).as("one account's rows").hasSize(1);
    return Long.parseLong(rows.get(0).get(0));
  }

  static void checkCounts(int statements, long... counts) {
    assertThat(counts).as("update counts").hasSize(statements).containsOnly(1);
  }

  /** Every account is there once, in order and intact, and no money is made or lost. */
  static void checkScan(List<List<String>> rows) {
    assertThat(rows.stream().map(row -> row.get(0) + " " + row.get(2)).toList())
        .as("the rows of a scan")
        .isEqualTo(IntStream.range(0, ACCOUNTS).mapToObj(id -> id + " " + holder(id)).toList());
    assertThat(rows.stream().mapToLong(row -> Long.parseLong(row.get(1))).sum())
        .as("the total in a snapshot")
        .isEqualTo(ACCOUNTS * OPENING_BALANCE);
  }

  /** Each balance is what the ledger's rows of source, target and amount add up to. */
  static void checkBooks(List<List<String>> accounts, List<List<String>> ledger) {
    long[] expected = new long[ACCOUNTS];
    Arrays.fill(expected, OPENING_BALANCE);
    for (List<String> row : ledger) {
      expected[Integer.parseInt(row.get(0))] -= Long.parseLong(row.get(2));
      expected[Integer.parseInt(row.get(1))] += Long.parseLong(row.get(2));
    }
    assertThat(accounts.stream().mapToLong(row -> Long.parseLong(row.get(1))).toArray())
        .as("the balances, against the ledger")
        .isEqualTo(expected);
  }

  void report(Transfer transfer, Outcome outcome, String story) {
    reports.put(transfer.id(), new Report(transfer, outcome, story));
  }

  /** Compares the reports with the data, read past the driver in one snapshot. */
  void audit() {
    List<List<String>> rows =
        db.query(
            "SELECT id, src, dst, amount, seen, parity FROM transfer UNION ALL SELECT -1 - id, balance, 0, 0, 0, 0 FROM account ORDER BY 1 DESC");
    List<List<String>> ledger = rows.subList(0, rows.size() - ACCOUNTS);
    Set<Long> present = new HashSet<>();
    for (List<String> row : ledger) {
      Transfer stored = Transfer.parse(row);
      Report report = reports.get(stored.id());
      present.add(stored.id());
      assertThat(report)
          .as("the report of %s, which was rolled back to a savepoint", stored)
          .isNotNull();
      assertThat(report.outcome())
          .as("the outcome of a transfer that is there: %s", report)
          .isNotEqualTo(Outcome.FAILED);
      assertThat(stored).as("what was stored for %s", report).isEqualTo(report.transfer());
      assertThat(stored.parity())
          .as("the branch that the first statement chose in %s", report)
          .isIn(Transfer.NONE, stored.seen() % 2);
    }
    assertThat(reports.values())
        .as("transfers that were reported committed and are missing")
        .noneMatch(
            report ->
                report.outcome() == Outcome.COMMITTED && !present.contains(report.transfer().id()));
    checkBooks(
        rows.subList(ledger.size(), rows.size()),
        ledger.stream().map(row -> row.subList(1, 4)).toList());
  }

  private String inDialect(String ddl) {
    return db.dialect()
        .pick(
            ddl,
            ddl.replace(") PRIMARY KEY (id)", ", PRIMARY KEY (id))")
                .replace("INT64", "bigint")
                .replace("STRING(MAX)", "text"));
  }

  private static String holder(int id) {
    return "Holder n\u00ba " + id + " \ud83d\udcb0".repeat(id);
  }
}
