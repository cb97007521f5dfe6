package dev.crowfoot.bench.worker;

import static dev.crowfoot.bench.data.Checksum.verify;

import dev.crowfoot.bench.data.Checksum;
import dev.crowfoot.bench.data.Item;
import dev.crowfoot.bench.data.Sql;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.time.LocalDate;

/** The JDBC code that both drivers run, on one connection. */
final class Jdbc implements AutoCloseable {
  private static final int BATCH_SIZE = 1_000;

  final Connection connection;
  private final PreparedStatement scan;
  private final PreparedStatement lookup;
  private final PreparedStatement update;

  Jdbc(String url) throws SQLException {
    connection = DriverManager.getConnection(url);
    scan = connection.prepareStatement(Sql.SCAN);
    lookup = connection.prepareStatement(Sql.LOOKUP);
    update = connection.prepareStatement(Sql.UPDATE);
  }

  /** Returns the URL that both drivers take. With it neither looks for credentials. */
  static String url(int port) {
    return "jdbc:cloudspanner://127.0.0.1:"
        .concat(Integer.toString(port))
        .concat("/" + Sql.DATABASE + ";usePlainText=true");
  }

  /** Reads every cell of a result, and returns the checksum. */
  static long read(PreparedStatement query, long argument) throws SQLException {
    query.setLong(1, argument);
    Checksum sum = new Checksum();
    try (ResultSet rows = query.executeQuery()) {
      while (rows.next()) {
        add(rows, sum);
      }
    }
    return sum.value();
  }

  long scan(int rows) throws SQLException {
    return read(scan, rows);
  }

  /** Returns the heap in use after a collection, with nine tenths of a scan read. */
  long liveBytesInScan(int count) throws SQLException {
    scan.setLong(1, count);
    Checksum sum = new Checksum();
    long live = 0;
    try (ResultSet rows = scan.executeQuery()) {
      for (int row = 0; rows.next(); row++) {
        add(rows, sum);
        if (row == count / 10 * 9) {
          System.gc();
          live = Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
        }
      }
    }
    return live;
  }

  void lookUp(long place) throws SQLException {
    verify("row", Expected.row(place), read(lookup, Item.idAt(place)));
  }

  void update(long amount, long place) throws SQLException {
    bindUpdate(amount, place);
    verify("count", Sql.updateCount(amount, Item.idAt(place)), update.executeUpdate());
  }

  /** A query, two updates and a commit. */
  void transaction(long place) throws SQLException {
    lookUp(place);
    update(10, place);
    update(20, place + 1);
    connection.commit();
  }

  void batch(long place) throws SQLException {
    for (int i = 0; i < BATCH_SIZE; i++) {
      bindUpdate(i, place + i);
      update.addBatch();
    }
    int[] counts = update.executeBatch();
    connection.commit();
    for (int i = 0; i < BATCH_SIZE; i++) {
      verify("count", Sql.updateCount(i, Item.idAt(place + i)), counts[i]);
    }
  }

  @Override
  public void close() throws SQLException {
    connection.close();
  }

  private void bindUpdate(long amount, long place) throws SQLException {
    update.setLong(1, amount);
    update.setLong(2, Item.idAt(place));
  }

  private static void add(ResultSet row, Checksum sum) throws SQLException {
    long id = row.getLong(1);
    String name = row.getString(2);
    String email = row.getString(3);
    double score = row.getDouble(4);
    boolean active = row.getBoolean(5);
    BigDecimal price = row.getBigDecimal(6);
    LocalDate day = row.getObject(7, LocalDate.class);
    Timestamp updated = row.getTimestamp(8);
    sum.add(id, name, email, score, active, price, day, updated.getTime(), updated.getNanos());
    sum.keep(name, email, price, day, updated);
  }
}
