package dev.crowfoot.testkit;

import com.google.spanner.v1.ExecuteBatchDmlRequest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/**
 * Faults that a correct client survives, drawn from a seed. The draw for the nth call depends only
 * on the seed, on n and on the kind of call. Thread-safe.
 */
public final class RandomFaults implements FaultSource {
  private final long seed;
  private final double rate;
  private final boolean stalls;
  private final Queue<String> schedule = new ConcurrentLinkedQueue<>();

  /**
   * Creates a source.
   *
   * @param rate the share of calls that get a fault, from 0 to 1
   * @param stalls whether streams may go silent, which only a client with a timeout survives
   */
  public RandomFaults(long seed, double rate, boolean stalls) {
    if (!(rate >= 0 && rate <= 1)) {
      throw new IllegalArgumentException("The rate must be from 0 to 1, not " + rate + ".");
    }
    this.seed = seed;
    this.rate = rate;
    this.stalls = stalls;
  }

  @Override
  public @Nullable Fault faultFor(Call call) {
    SplittableRandom random = new SplittableRandom(seed * 1_000_003 + call.number()).split();
    if (random.nextDouble() >= rate) {
      return null;
    }
    List<Fault> choices = choices(call, random);
    if (choices.isEmpty()) {
      return null;
    }
    Fault fault = choices.get(random.nextInt(choices.size()));
    schedule.add(call + " <- " + fault);
    return fault;
  }

  /** Returns each fault so far, with the call that it struck. */
  public List<String> schedule() {
    return List.copyOf(schedule);
  }

  private List<Fault> choices(Call call, SplittableRandom random) {
    if (!call.fullMethod().startsWith(Upstream.DATA) || call.method().equals("DeleteSession")) {
      return List.of();
    }
    List<Fault> choices = new ArrayList<>();
    choices.add(brief(Fault.fail(StatusCode.UNAVAILABLE)));
    choices.add(brief(Fault.loseReply()));
    choices.add(Fault.delay(Duration.ofMillis(1 + random.nextInt(10))));
    if (call.facts().resource().contains("/sessions/") && random.nextInt(3) == 0) {
      choices.add(Fault.expireSession());
    }
    if (call.isStreaming()) {
      choices.add(brief(Fault.cutAt(random.nextInt(3))));
      choices.add(brief(Fault.cutAt(random.nextInt(8))));
      if (stalls && random.nextInt(3) == 0) {
        choices.add(Fault.stallAt(random.nextInt(6)));
      }
    }
    if (call.canAbort()) {
      choices.add(Fault.abort());
      choices.add(Fault.cutAt(random.nextInt(5), StatusCode.ABORTED));
    }
    if (call.facts().message() instanceof ExecuteBatchDmlRequest batch
        && batch.getStatementsCount() > 0) {
      choices.add(
          Fault.batchFailsAt(random.nextInt(batch.getStatementsCount()), StatusCode.ABORTED));
    }
    if (call.method().equals("Commit")) {
      choices.add(Fault.commitRetry());
      choices.add(
          random.nextBoolean()
              ? Fault.fail(StatusCode.UNKNOWN)
              : Fault.failAfter(StatusCode.UNKNOWN));
    }
    return choices;
  }

  /** A short delay keeps the client's back-off out of a run's time. */
  private static Fault brief(Fault fault) {
    return fault.withRetryDelay(Duration.ofMillis(1));
  }
}
