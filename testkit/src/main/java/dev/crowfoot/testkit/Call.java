package dev.crowfoot.testkit;

import com.google.spanner.v1.ExecuteSqlRequest;
import com.google.spanner.v1.TransactionOptions;
import io.grpc.Metadata;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** One call that the strict Spanner received. Thread-safe. */
public final class Call {
  private static final Set<String> HOUSEKEEPING =
      Set.of("CreateSession", "BatchCreateSessions", "GetSession", "DeleteSession", "GetOperation");
  private static final Set<String> STREAMING =
      Set.of("ExecuteStreamingSql", "StreamingRead", "BatchWrite");

  private final int number;
  private final String fullMethod;
  private final String method;
  private final byte[] request;
  private final RequestFacts facts;
  private final Metadata headers;
  private final String peer;
  private final @Nullable Duration timeout;
  private final boolean asksForDialect;
  private final String shape;
  private final AtomicInteger messagesSent = new AtomicInteger();
  private final CompletableFuture<StatusCode> end = new CompletableFuture<>();
  private volatile boolean cancelled;
  private volatile TransactionOptions transaction = TransactionOptions.getDefaultInstance();

  Call(
      int number,
      String fullMethod,
      byte[] request,
      Metadata headers,
      String peer,
      @Nullable Duration timeout) {
    this.number = number;
    this.fullMethod = fullMethod;
    this.method = fullMethod.substring(fullMethod.indexOf('/') + 1);
    this.request = request;
    this.facts =
        Objects.requireNonNullElseGet(RequestFacts.parse(method, request), RequestFacts::none);
    this.headers = headers;
    this.peer = peer;
    this.timeout = timeout;
    this.asksForDialect = facts.message() instanceof ExecuteSqlRequest && Sql.asksForDialect(sql());
    this.shape = asksForDialect ? method + "(dialect)" : shapeOf(method, facts);
  }

  /** Returns the method's name, such as {@code Commit}. */
  public String method() {
    return method;
  }

  /**
   * Returns the method and, in brackets, how the call finds its transaction unless that is by id:
   * {@code begin}, {@code begin read-only} or {@code single-use}; then {@code resume} if it has a
   * resume token. {@code BeginTransaction} is marked {@code read-only} or {@code partitioned} if it
   * is not read/write, and the question about the dialect is marked {@code dialect}.
   */
  public String shape() {
    return shape;
  }

  /** Returns the SQL, a read's table, or a batch's statements joined by {@code "; "}. */
  public String sql() {
    return String.join("; ", facts.statements());
  }

  /** Returns the request as the given protobuf class, such as {@code CommitRequest.class}. */
  public <T> T request(Class<T> type) {
    if (type.isInstance(facts.message())) {
      return type.cast(facts.message());
    }
    if (!hasRequest(type)) {
      throw new IllegalArgumentException(this + " has no " + type.getSimpleName());
    }
    try {
      return type.cast(type.getMethod("parseFrom", byte[].class).invoke(null, (Object) request));
    } catch (ReflectiveOperationException e) {
      throw new IllegalArgumentException("Cannot read " + this + " as " + type.getName(), e);
    }
  }

  /** Returns a text header's values joined by commas, or null if the call has none. */
  public @Nullable String header(String name) {
    Iterable<String> values = headers.getAll(Transport.header(name));
    return values == null ? null : String.join(",", values);
  }

  /** Returns the client's address and port, which tell its channels apart. */
  public String peer() {
    return peer;
  }

  /** Returns the time that the call's deadline left it on arrival. */
  public Optional<Duration> timeout() {
    return Optional.ofNullable(timeout);
  }

  /** Returns the number of messages sent so far, which flow control holds back. */
  public int messagesSent() {
    return messagesSent.get();
  }

  /** Waits until the call has ended. CANCELLED means that the client cancelled it or timed out. */
  public StatusCode awaitEnd() {
    return Waits.get(end, () -> "the end of " + this);
  }

  @Override
  public String toString() {
    return "#"
        + number
        + " "
        + shape
        + (facts.statements().isEmpty() ? "" : " " + Sql.brief(sql()));
  }

  int number() {
    return number;
  }

  String fullMethod() {
    return fullMethod;
  }

  byte[] requestBytes() {
    return request;
  }

  RequestFacts facts() {
    return facts;
  }

  boolean asksForDialect() {
    return asksForDialect;
  }

  boolean isHousekeeping() {
    return asksForDialect || HOUSEKEEPING.contains(method);
  }

  boolean hasRequest(Class<?> type) {
    return type.isInstance(facts.message()) || type.getSimpleName().equals(method + "Request");
  }

  /** Notes the options of the transaction that the call names or asks for. */
  void runsIn(TransactionOptions options) {
    transaction = options;
  }

  boolean isReadOnly() {
    return transaction.hasReadOnly();
  }

  boolean isWriting() {
    return transaction.hasReadWrite() || transaction.hasPartitionedDml();
  }

  boolean canAbort() {
    return isWriting() && !method.equals("Rollback");
  }

  boolean isStreaming() {
    return STREAMING.contains(method);
  }

  /** A pattern is a method, a whole shape or {@code *}, or several of those joined by bars. */
  boolean matches(String pattern) {
    for (String choice : pattern.split("\\|", -1)) {
      if (choice.equals(shape)
          || choice.equals(CallLog.ANY)
          || (choice.equals(method) && !asksForDialect)
          || (choice.equals("*") && !isHousekeeping())) {
        return true;
      }
    }
    return false;
  }

  void countMessage() {
    messagesSent.incrementAndGet();
  }

  void end(StatusCode code) {
    end.complete(code);
  }

  void cancel() {
    cancelled = true;
    end(StatusCode.CANCELLED);
  }

  boolean isCancelled() {
    return cancelled;
  }

  /** Returns null while the call is open. */
  @Nullable StatusCode outcome() {
    return end.isDone() ? end.join() : null;
  }

  private static String shapeOf(String method, RequestFacts facts) {
    StringJoiner marks = new StringJoiner(", ", method + "(", ")").setEmptyValue(method);
    TransactionOptions begin = facts.selector().getBegin();
    String kind =
        begin.hasReadOnly() ? "read-only" : begin.hasPartitionedDml() ? "partitioned" : "";
    if (method.equals("BeginTransaction")) {
      return kind.isEmpty() ? method : marks.add(kind).toString();
    }
    if (facts.selector().hasBegin()) {
      marks.add(("begin " + kind).strip());
    } else if (facts.selector().hasSingleUse()) {
      marks.add("single-use");
    }
    if (!facts.resumeToken().isEmpty()) {
      marks.add("resume");
    }
    return marks.toString();
  }
}
