package dev.crowfoot.bench.worker;

import static dev.crowfoot.bench.data.Checksum.verify;
import static java.util.Objects.requireNonNull;

import dev.crowfoot.AsyncConnection;
import dev.crowfoot.AsyncRows;
import dev.crowfoot.Connection;
import dev.crowfoot.Mutation;
import dev.crowfoot.Row;
import dev.crowfoot.bench.data.Checksum;
import dev.crowfoot.bench.data.Item;
import dev.crowfoot.bench.data.Sql;
import java.sql.SQLException;
import java.time.Instant;
import java.time.temporal.ChronoField;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Crowfoot: JDBC, and its own API for mutations and for what does not block. */
final class CrowfootApis extends JdbcDriver {
  private final Connection connection;
  private final Jdbc explicitBegin;

  CrowfootApis(int port) throws SQLException {
    super(port);
    connection = autocommit.connection.unwrap(Connection.class).database().connect();
    explicitBegin = new Jdbc(url + ";autocommit=false;begin_transaction_option=EXPLICIT_BEGIN");
  }

  @Override
  Workload openOwn(String workload) {
    return switch (workload) {
      case "explicit-begin" -> each(explicitBegin::transaction);
      case "mutations" -> each(turn -> insert());
      case "queued-updates" -> each(this::queueUpdates);
      case "concurrent" -> new ConcurrentQueries(connection);
      default -> throw new IllegalArgumentException("There is no workload " + workload + ".");
    };
  }

  private void insert() {
    List<Mutation> mutations = new ArrayList<>();
    for (Item item : Expected.ITEMS) {
      mutations.add(
          Mutation.insert("item")
              .set("id", item.id())
              .set("name", item.name())
              .set("email", item.email())
              .set("score", item.score())
              .set("active", item.active())
              .set("price", item.price())
              .set("day", item.day())
              .set("updated", item.updated())
              .build());
    }
    connection.begin();
    connection.write(mutations);
    Instant committed = connection.commit().timestamp().orElseThrow();
    verify("commit", Expected.COMMIT_SECONDS, committed.getEpochSecond());
  }

  private void queueUpdates(long place) {
    AsyncConnection async = connection.async();
    async.begin();
    List<CompletableFuture<Long>> counts = new ArrayList<>();
    for (int i = 0; i < QUEUED_UPDATES; i++) {
      counts.add(async.update(Sql.UPDATE, i, Item.idAt(place + i)));
    }
    async.commit().join();
    for (int i = 0; i < QUEUED_UPDATES; i++) {
      verify("count", Sql.updateCount(i, Item.idAt(place + i)), counts.get(i).join());
    }
  }

  private static final class ConcurrentQueries implements Workload {
    private final List<AsyncConnection> connections = new ArrayList<>();

    ConcurrentQueries(Connection first) {
      for (int i = 0; i < CONCURRENT_QUERIES; i++) {
        connections.add(first.database().connect().async());
      }
    }

    @Override
    public int run(long turn) {
      List<CompletableFuture<Long>> checksums = new ArrayList<>();
      for (int i = 0; i < CONCURRENT_QUERIES; i++) {
        checksums.add(
            connections
                .get(i)
                .query(Sql.LOOKUP, Item.idAt(turn + i))
                .thenCompose(AsyncRows::toList)
                .thenApply(ConcurrentQueries::checksum));
      }
      for (int i = 0; i < CONCURRENT_QUERIES; i++) {
        verify("row", Expected.row(turn + i), checksums.get(i).join());
      }
      return 1;
    }

    @Override
    public void close() {
      connections.forEach(connection -> connection.close().join());
    }

    private static long checksum(List<Row> rows) {
      Checksum sum = new Checksum();
      for (Row row : rows) {
        Instant updated = requireNonNull(row.getInstant(7));
        sum.add(
            row.getLong(0),
            requireNonNull(row.getString(1)),
            requireNonNull(row.getString(2)),
            row.getDouble(3),
            row.getBoolean(4),
            requireNonNull(row.getBigDecimal(5)),
            requireNonNull(row.getDate(6)),
            updated.toEpochMilli(),
            updated.get(ChronoField.NANO_OF_SECOND));
      }
      return sum.value();
    }
  }
}
