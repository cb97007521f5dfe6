package dev.crowfoot.connection;

import static org.assertj.core.api.Assertions.assertThat;

import dev.crowfoot.CommitResult;
import dev.crowfoot.ErrorCode;
import dev.crowfoot.ResultChangedException;
import dev.crowfoot.Rows;
import dev.crowfoot.Settings;
import dev.crowfoot.testkit.Answer;
import dev.crowfoot.testkit.Backend;
import dev.crowfoot.testkit.SpannerTest;
import dev.crowfoot.testkit.SqlDialect;
import dev.crowfoot.testkit.TestDatabase;
import java.util.List;
import org.junit.jupiter.api.Test;

class SavepointTest extends BankFixture {
  @SpannerTest(
      on = {Backend.BARE, Backend.STRICT},
      dialects = {SqlDialect.GOOGLE_SQL, SqlDialect.POSTGRESQL})
  void undoesWritesAndMutationsEvenAfterADuplicateKey(TestDatabase target) {
    open(target, ";autocommit=false");
    c.update(ADD, 1, 1);
    c.write(List.of(account(4, 4)));
    c.execute("SAVEPOINT kept");
    c.update(ADD, 1, 2);
    c.write(List.of(account(5, 5)));
    fails(ErrorCode.ALREADY_EXISTS, () -> c.update(INSERT, 1));
    c.execute("ROLLBACK TO SAVEPOINT kept");
    c.update(ADD, 1, 3);
    c.execute("RELEASE SAVEPOINT kept");
    c.commit();
    assertCalls(FIRST_UPDATE, UPDATE, UPDATE, ROLLBACK, FIRST_UPDATE, UPDATE, COMMIT);
    assertThat(stored()).containsExactly("1,101", "2,100", "3,101", "4,4");
  }

  @Test
  void closesOnlyTheCursorsOpenedSince() {
    open(";autocommit=false");
    Rows before = c.query(SELECT);
    assertThat(before.next()).isTrue();
    c.savepoint("s");
    c.update(ADD, 1, 3);
    Rows after = c.query(SELECT);
    c.rollbackTo("s");
    fails(ErrorCode.FAILED_PRECONDITION, after::next);
    assertThat(read(before)).containsExactly("2,100", "3,100");
  }

  @Test
  void undoingReadsOrEverythingNeedsNoReplay() {
    open(";autocommit=false");
    c.savepoint("start");
    c.update(ADD, 1, 1);
    c.savepoint("reads");
    read(c.query(SELECT));
    c.rollbackTo("reads");
    assertCalls(FIRST_UPDATE, QUERY);
    c.rollbackTo("start");
    assertThat(c.commit()).isEqualTo(CommitResult.NONE);
    assertCalls(ROLLBACK);
  }

  @Test
  void dataThatChangedWhileTheLocksWereGoneIsNoticed() {
    open(";autocommit=false");
    read(c.query(SELECT));
    c.savepoint("s");
    c.update(ADD, 1, 1);
    c.rollbackTo("s");
    db.update("UPDATE account SET balance = 0 WHERE id = 2");
    assertThat(fails(ErrorCode.ABORTED, c::commit)).isInstanceOf(ResultChangedException.class);
  }

  @Test
  void namesAndModes() {
    open(spanner.scripted().answer("UPDATE", Answer.count(1)), "");
    fails(ErrorCode.FAILED_PRECONDITION, () -> c.savepoint("s"));
    c.begin(Settings.SAVEPOINT_SUPPORT.to(Settings.SavepointSupport.DISABLED));
    fails(ErrorCode.FAILED_PRECONDITION, () -> c.savepoint("s"));
    c.rollback();

    c.begin(Settings.SAVEPOINT_SUPPORT.to(Settings.SavepointSupport.FAIL_AFTER_ROLLBACK));
    c.savepoint("first");
    c.savepoint("second");
    fails(ErrorCode.INVALID_ARGUMENT, () -> c.savepoint("first"));
    c.release("first");
    fails(ErrorCode.INVALID_ARGUMENT, () -> c.rollbackTo("second"));
    c.savepoint("first");
    c.update(ADD, 1, 1);
    c.rollbackTo("first");
    fails(ErrorCode.FAILED_PRECONDITION, () -> c.update(ADD, 1, 1));
  }
}
