package dev.crowfoot.bench.worker;

import static dev.crowfoot.bench.data.Checksum.verify;

import com.google.api.core.ApiFuture;
import com.google.cloud.Date;
import com.google.cloud.Timestamp;
import com.google.cloud.spanner.AsyncResultSet;
import com.google.cloud.spanner.DatabaseClient;
import com.google.cloud.spanner.Mutation;
import com.google.cloud.spanner.Statement;
import com.google.cloud.spanner.StructReader;
import com.google.cloud.spanner.connection.Connection;
import com.google.cloud.spanner.connection.ConnectionOptions;
import com.google.cloud.spanner.jdbc.CloudSpannerJdbcConnection;
import dev.crowfoot.bench.data.Checksum;
import dev.crowfoot.bench.data.Item;
import dev.crowfoot.bench.data.Sql;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;

/** Google's driver: JDBC, the Connection API under it, and the client under that. */
final class GoogleApis extends JdbcDriver {
  private static final String LOOKUP = Sql.named(Sql.LOOKUP);
  private static final String UPDATE = Sql.named(Sql.UPDATE);

  private final ConnectionOptions options;
  private final Connection connection;

  GoogleApis(int port) throws SQLException {
    super(port);
    options = ConnectionOptions.newBuilder().setUri(url.substring("jdbc:".length())).build();
    connection = options.getConnection();
  }

  @Override
  Workload openOwn(String workload) {
    return switch (workload) {
      case "mutations" -> each(turn -> insert());
      case "queued-updates" -> each(this::queueUpdates);
      case "concurrent" -> new ConcurrentQueries();
      case "concurrent-client" -> {
        DatabaseClient client = connection.getDatabaseClient();
        yield turn -> queryAll(turn, (i, query) -> client.singleUse().executeQueryAsync(query));
      }
      default -> throw new IllegalArgumentException("There is no workload " + workload + ".");
    };
  }

  private void insert() throws SQLException {
    List<Mutation> mutations = new ArrayList<>();
    for (Item item : Expected.ITEMS) {
      LocalDate day = item.day();
      Mutation.WriteBuilder row = Mutation.newInsertBuilder("item");
      row.set("id").to(item.id());
      row.set("name").to(item.name());
      row.set("email").to(item.email());
      row.set("score").to(item.score());
      row.set("active").to(item.active());
      row.set("price").to(item.price());
      row.set("day")
          .to(Date.fromYearMonthDay(day.getYear(), day.getMonthValue(), day.getDayOfMonth()));
      Instant updated = item.updated();
      row.set("updated")
          .to(Timestamp.ofTimeSecondsAndNanos(updated.getEpochSecond(), updated.getNano()));
      mutations.add(row.build());
    }
    var jdbc = transactional.connection.unwrap(CloudSpannerJdbcConnection.class);
    jdbc.bufferedWrite(mutations);
    jdbc.commit();
    verify(
        "commit", Expected.COMMIT_SECONDS, jdbc.getCommitTimestamp().toInstant().getEpochSecond());
  }

  private void queueUpdates(long place) throws Exception {
    connection.beginTransactionAsync().get();
    List<ApiFuture<Long>> counts = new ArrayList<>();
    for (int i = 0; i < QUEUED_UPDATES; i++) {
      counts.add(
          connection.executeUpdateAsync(
              Statement.newBuilder(UPDATE)
                  .bind("p1")
                  .to((long) i)
                  .bind("p2")
                  .to(Item.idAt(place + i))
                  .build()));
    }
    connection.commitAsync().get();
    for (int i = 0; i < QUEUED_UPDATES; i++) {
      verify("count", Sql.updateCount(i, Item.idAt(place + i)), counts.get(i).get());
    }
  }

  private static int queryAll(long place, BiFunction<Integer, Statement, AsyncResultSet> start)
      throws Exception {
    List<ApiFuture<List<Long>>> checksums = new ArrayList<>();
    for (int i = 0; i < CONCURRENT_QUERIES; i++) {
      Statement query = Statement.newBuilder(LOOKUP).bind("p1").to(Item.idAt(place + i)).build();
      checksums.add(start.apply(i, query).toListAsync(GoogleApis::checksum, Runnable::run));
    }
    for (int i = 0; i < CONCURRENT_QUERIES; i++) {
      List<Long> rows = checksums.get(i).get();
      verify("number of rows", 1, rows.size());
      verify("row", Expected.row(place + i), rows.get(0));
    }
    return 1;
  }

  private static long checksum(StructReader row) {
    Date day = row.getDate(6);
    Timestamp updated = row.getTimestamp(7);
    Checksum sum = new Checksum();
    sum.add(
        row.getLong(0),
        row.getString(1),
        row.getString(2),
        row.getDouble(3),
        row.getBoolean(4),
        row.getBigDecimal(5),
        LocalDate.of(day.getYear(), day.getMonth(), day.getDayOfMonth()),
        updated.getSeconds() * 1_000 + updated.getNanos() / 1_000_000,
        updated.getNanos());
    return sum.value();
  }

  private final class ConcurrentQueries implements Workload {
    private final List<Connection> connections = new ArrayList<>();

    ConcurrentQueries() {
      for (int i = 0; i < CONCURRENT_QUERIES; i++) {
        connections.add(options.getConnection());
      }
    }

    @Override
    public int run(long turn) throws Exception {
      return queryAll(turn, (i, query) -> connections.get(i).executeQueryAsync(query));
    }

    @Override
    public void close() {
      connections.forEach(Connection::close);
    }
  }
}
