package dev.crowfoot.connection;

import static org.assertj.core.api.Assertions.assertThat;

import dev.crowfoot.AsyncRows;
import dev.crowfoot.Row;
import dev.crowfoot.testkit.Answer;
import dev.crowfoot.testkit.Cuts;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Flow;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.reactivestreams.tck.TestEnvironment;
import org.reactivestreams.tck.flow.FlowPublisherVerification;
import org.testng.SkipException;

/** Runs the Reactive Streams compatibility kit, which is written for TestNG, on real results. */
class RowPublisherTckTest extends BankFixture {
  private static final long SIGNAL_WAIT_MILLIS = 10_000;
  private static final long SILENCE_WAIT_MILLIS = 20;

  @TestFactory
  Stream<DynamicTest> everyRequiredRule() {
    open(spanner.scripted().cuts(Cuts.rows(3)), "");
    db.answer(
        "numbers",
        call ->
            Answer.rows("n INT64")
                .generate(Long.parseLong(call.sql().replaceAll("\\D", "")), List::of));
    Verification kit = new Verification();
    List<Method> rules =
        Stream.of(Verification.class.getMethods())
            .filter(method -> method.getName().matches("(required|stochastic)_.*"))
            .sorted(Comparator.comparing(Method::getName))
            .toList();
    assertThat(rules).hasSizeGreaterThan(20);
    return rules.stream()
        .map(
            rule ->
                DynamicTest.dynamicTest(
                    rule.getName(),
                    () -> {
                      c.reset();
                      kit.setUp();
                      try {
                        rule.invoke(kit);
                      } catch (InvocationTargetException e) {
                        throw e.getCause() instanceof SkipException
                            ? new AssertionError("The kit skipped a rule.", e.getCause())
                            : e.getCause();
                      }
                    }));
  }

  private final class Verification extends FlowPublisherVerification<Row> {
    Verification() {
      super(new TestEnvironment(SIGNAL_WAIT_MILLIS, SILENCE_WAIT_MILLIS, SILENCE_WAIT_MILLIS), 100);
    }

    @Override
    public Flow.Publisher<Row> createFlowPublisher(long rows) {
      return a.query("SELECT numbers " + Math.min(rows, Integer.MAX_VALUE)).join();
    }

    @Override
    public Flow.Publisher<Row> createFailedFlowPublisher() {
      AsyncRows rows = a.query("SELECT numbers 100").join();
      rows.cancel();
      return rows;
    }
  }
}
