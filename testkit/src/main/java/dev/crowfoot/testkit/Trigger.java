package dev.crowfoot.testkit;

/**
 * Chooses the calls that a fault or a gate applies to: by default, the next one that matches. A
 * call meets at most one fault and one gate, the oldest of each that wants it. Immutable.
 */
public final class Trigger {
  private static final int ALWAYS = Integer.MAX_VALUE;

  private final FaultPlan plan;
  private final String pattern;
  private final String fragment;
  private final int skip;
  private final int times;

  Trigger(FaultPlan plan, String pattern, String fragment, int skip, int times) {
    this.plan = plan;
    this.pattern = pattern;
    this.fragment = fragment;
    this.skip = skip;
    this.times = times;
  }

  /** Matches only calls whose SQL contains this text. */
  public Trigger sql(String text) {
    return new Trigger(plan, pattern, text, skip, times);
  }

  /** Lets so many matching calls pass first. */
  public Trigger skip(int calls) {
    return new Trigger(plan, pattern, fragment, calls, times);
  }

  /** Applies to so many matching calls. */
  public Trigger times(int calls) {
    return new Trigger(plan, pattern, fragment, skip, calls);
  }

  /** Applies to every matching call, until {@link TestDatabase#clearFaults()}. */
  public Trigger always() {
    return times(ALWAYS);
  }

  /** Injects a fault. */
  public void inject(Fault fault) {
    plan.add(this, fault);
  }

  /** Short for {@code inject(Fault.abort())}. */
  public void abort() {
    inject(Fault.abort());
  }

  /** Short for {@code inject(Fault.fail(code))}. */
  public void fail(StatusCode code) {
    inject(Fault.fail(code));
  }

  /** Fails the call before its work, with this message. */
  public void fail(StatusCode code, String message) {
    inject(Fault.fail(code).withMessage(message));
  }

  /** Holds the call before its work, which is never done if the client cancels meanwhile. */
  public Gate hold() {
    return plan.add(this, new Gate(Gate.BEFORE_WORK));
  }

  /** Does the call's work and holds its reply. */
  public Gate holdReply() {
    return holdAt(0);
  }

  /** Holds a stream after so many messages, or before its status if it has fewer. */
  public Gate holdAt(int messages) {
    return plan.add(this, new Gate(Math.max(0, messages)));
  }

  @Override
  public String toString() {
    return pattern + (fragment.isEmpty() ? "" : " with \"" + fragment + "\"");
  }

  boolean matches(Call call) {
    return call.matches(pattern) && (fragment.isEmpty() || call.sql().contains(fragment));
  }

  /** Returns whether it still applies, when it has seen and taken so many matching calls. */
  boolean wants(int seen, int taken) {
    return seen > skip && taken < times;
  }

  boolean mustFire() {
    return times != ALWAYS && times > 0;
  }
}
