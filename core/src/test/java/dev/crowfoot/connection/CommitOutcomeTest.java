package dev.crowfoot.connection;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.spanner.v1.CommitRequest;
import com.google.spanner.v1.CommitResponse;
import dev.crowfoot.CommitUnknownException;
import dev.crowfoot.ErrorCode;
import dev.crowfoot.Settings;
import dev.crowfoot.SpannerException;
import dev.crowfoot.testkit.Fault;
import dev.crowfoot.testkit.Gate;
import dev.crowfoot.testkit.StatusCode;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A commit succeeds, fails having written nothing, or says that it does not know. */
class CommitOutcomeTest extends BankFixture {
  @Test
  void lostReplyIsAskedForAgain() {
    open();
    db.on(COMMIT).inject(Fault.loseReply());
    c.update(ADD, 5, 1);
    assertCalls(FIRST_UPDATE, COMMIT, COMMIT);
    assertThat(stored()).contains("1,105");
  }

  @ParameterizedTest
  @EnumSource(names = {"UNKNOWN", "DEADLINE_EXCEEDED", "CANCELLED", "INTERNAL"})
  void vagueErrorIsUnknownAndNeverRerun(StatusCode code) {
    open();
    db.on(COMMIT).inject(Fault.failAfter(code));
    SpannerException error = fails(ErrorCode.UNKNOWN, () -> c.update(ADD, 5, 1));
    assertThat(error).isInstanceOf(CommitUnknownException.class);
    assertThat(db.calls(UPDATE)).hasSize(1);
    assertThat(stored()).contains("1,105");
  }

  @Test
  void sessionLostAfterALostReplyIsUnknown() {
    open();
    db.on(COMMIT).inject(Fault.loseReply().then(db::expireSessions));
    assertThat(fails(ErrorCode.UNKNOWN, () -> c.transaction(tx -> tx.update(ADD, 5, 1))))
        .isInstanceOf(CommitUnknownException.class);
    assertThat(stored()).contains("1,105");
  }

  @Test
  void replyWithoutATimestampIsUnknown() {
    open();
    db.on(COMMIT)
        .inject(Fault.rewrite(CommitResponse.class, reply -> CommitResponse.getDefaultInstance()));
    assertThat(fails(ErrorCode.UNKNOWN, () -> c.update(ADD, 5, 1)))
        .isInstanceOf(CommitUnknownException.class);
  }

  @Test
  void replyWithATokenIsCommittedAgainWithoutMutations() {
    open();
    db.on(COMMIT).inject(Fault.commitRetry());
    c.write(List.of(account(4, 4)));
    assertThat(db.requests(CommitRequest.class))
        .extracting(CommitRequest::getMutationsCount)
        .containsExactly(1, 0);
    assertThat(stored()).contains("4,4");
  }

  @Test
  void definiteErrorEndsTheTransaction() {
    open();
    c.begin();
    c.update(ADD, 5, 1);
    c.write(List.of(account(1, 1)));
    fails(ErrorCode.ALREADY_EXISTS, c::commit);
    assertThat(c.state().inTransaction()).isFalse();
    assertThat(stored()).isEqualTo(UNTOUCHED);
  }

  @Test
  void repeatedAtLeastOnceWriteThatMeetsItselfIsUnknown() {
    open();
    db.on(COMMIT).inject(Fault.loseReply());
    assertThat(
            fails(
                ErrorCode.UNKNOWN,
                () -> c.write(List.of(account(4, 4)), Settings.AT_LEAST_ONCE.to(true))))
        .isInstanceOf(CommitUnknownException.class);
    assertThat(stored()).contains("4,4");
  }

  @Test
  void cancelOfASentCommitGivesItsTrueOutcome() {
    open();
    Gate gate = db.on(COMMIT).holdReply();
    CompletableFuture<Long> update = a.update(ADD, 5, 1);
    gate.await();
    assertThat(update.cancel(true)).isFalse();
    gate.release();
    assertThat(update.join()).isEqualTo(1);
  }

  @Test
  void cancelOfACommitThatNeverAnswersIsUnknown() {
    open();
    Gate gate = db.on(COMMIT).holdReply();
    CompletableFuture<Long> update = a.update(ADD, 5, 1);
    gate.await();
    c.cancel();
    clock.ring(Duration.ofSeconds(1));
    assertThat(fails(ErrorCode.UNKNOWN, update)).isInstanceOf(CommitUnknownException.class);
    assertThat(stored()).contains("1,105");
  }

  @Test
  void cancelledCommitThatIsAbortedIsNotRetried() {
    open();
    Gate gate = db.on(COMMIT).hold();
    db.on(COMMIT).abort();
    CompletableFuture<Long> update = a.update(ADD, 5, 1);
    gate.await();
    c.cancel();
    gate.release();
    fails(ErrorCode.CANCELLED, update);
    assertThat(stored()).isEqualTo(UNTOUCHED);
  }

  @Test
  void closeWaitsForASentCommit() {
    open();
    Gate gate = db.on(COMMIT).holdReply();
    CompletableFuture<Long> update = a.update(ADD, 5, 1);
    gate.await();
    CompletableFuture<Void> closed = a.close();
    assertThat(closed).isNotDone();
    gate.release();
    assertThat(update.join()).isEqualTo(1);
    closed.join();
  }

  @Test
  void timeoutOfASentCommitIsUnknown() {
    open();
    c.begin();
    c.update(ADD, 5, 1);
    db.on(COMMIT).holdReply();
    c.set(Settings.STATEMENT_TIMEOUT, Duration.ofMillis(300));
    assertThat(fails(ErrorCode.UNKNOWN, c::commit)).isInstanceOf(CommitUnknownException.class);
  }
}
