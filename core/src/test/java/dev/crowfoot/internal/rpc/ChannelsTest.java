package dev.crowfoot.internal.rpc;

import static dev.crowfoot.internal.rpc.Fixtures.QUERY;
import static dev.crowfoot.internal.rpc.Fixtures.UPDATE;
import static dev.crowfoot.internal.rpc.Fixtures.withPets;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crowfoot.AsyncRows;
import dev.crowfoot.Connection;
import dev.crowfoot.Database;
import dev.crowfoot.Row;
import dev.crowfoot.testkit.Gate;
import dev.crowfoot.testkit.SpannerExtension;
import dev.crowfoot.testkit.TestDatabase;
import io.grpc.Context;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ChannelsTest {
  @RegisterExtension final SpannerExtension spanner = new SpannerExtension();

  @Test
  void growAtOneHundredCallsEachAndFallIdleAfterwards() {
    TestDatabase db = withPets(spanner.scripted());
    try (Database database = Database.open(db.url())) {
      database.dialect();
      Gate gate = db.on("ExecuteStreamingSql").times(250).hold();
      List<CompletableFuture<List<Row>>> results = startQueries(database, 250);
      gate.await(250);

      assertThat(callsByChannel(db, "ExecuteStreamingSql").values())
          .containsExactlyInAnyOrder(100L, 100L, 50L);
      gate.release();
      assertThat(results).allSatisfy(rows -> assertThat(rows.join()).hasSize(1));
      db.calls("ExecuteStreamingSql").forEach(call -> call.awaitEnd());

      db.clearCalls();
      for (int i = 0; i < 6; i++) {
        database.connect().update(UPDATE);
      }
      assertThat(callsByChannel(db, "Commit").size()).isLessThan(3);
    }
  }

  @Test
  void fixedChannelsShareTheWorkAndEachTransactionKeepsToOne() {
    TestDatabase db = withPets(spanner.scripted());
    try (Database database = Database.open(db.url() + ";numChannels=3");
        Connection connection = database.connect()) {
      List<String> used = new ArrayList<>();
      for (int i = 0; i < 6; i++) {
        db.clearCalls();
        connection.transaction(tx -> tx.update(UPDATE) + tx.update(UPDATE));
        assertThat(callsByChannel(db, "*")).hasSize(1);
        used.add(db.await("Commit").peer());
      }

      assertThat(Set.copyOf(used)).hasSize(3);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void openResultsNeverStarveCommitOrRollback(int channels) {
    TestDatabase db = withPets(spanner.scripted());
    try (Database database = Database.open(db.url() + ";numChannels=" + channels);
        Connection committing = database.connect();
        Connection rollingBack = database.connect()) {
      committing.begin();
      committing.update(UPDATE);
      rollingBack.begin();
      rollingBack.update(UPDATE);
      Gate gate = db.on("ExecuteStreamingSql").times(100).hold();
      List<CompletableFuture<List<Row>>> results = startQueries(database, 100);
      String full = gate.await(100).peer();

      committing.update(UPDATE);
      committing.commit();
      rollingBack.rollback();

      assertThat(callsByChannel(db, "ExecuteStreamingSql")).containsExactly(Map.entry(full, 100L));
      assertThat(db.await("Commit").peer()).isNotEqualTo(full);
      assertThat(db.await("Rollback").peer()).isNotEqualTo(full);
      gate.release();
      assertThat(results).allSatisfy(rows -> assertThat(rows.join()).hasSize(1));
    }
  }

  @Test
  void callersCancelledGrpcContextDoesNotReachOurCalls() throws Exception {
    TestDatabase db = withPets(spanner.scripted());
    try (Database database = Database.open(db.url());
        Context.CancellableContext request = Context.current().withCancellation()) {
      database.dialect();
      request.cancel(null);

      assertThat(request.call(() -> database.connect().update(UPDATE))).isEqualTo(1);
    }
  }

  private static List<CompletableFuture<List<Row>>> startQueries(Database database, int count) {
    return Stream.generate(
            () -> database.connect().async().query(QUERY).thenCompose(AsyncRows::toList))
        .limit(count)
        .toList();
  }

  private static Map<String, Long> callsByChannel(TestDatabase db, String pattern) {
    return db.calls(pattern).stream().collect(groupingBy(call -> call.peer(), counting()));
  }
}
