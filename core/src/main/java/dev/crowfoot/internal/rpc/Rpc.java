package dev.crowfoot.internal.rpc;

import dev.crowfoot.DatabaseOptions;
import dev.crowfoot.Settings;
import dev.crowfoot.internal.concurrent.Scheduler;
import dev.crowfoot.internal.concurrent.Scope;
import dev.crowfoot.internal.network.Network;
import dev.crowfoot.internal.observe.Observer;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The way to one database's server. Nothing is opened before the first call. Thread-safe. */
public final class Rpc {
  private static final AtomicBoolean NETTY_STARTED = new AtomicBoolean();

  private final DatabaseOptions options;
  private final Observer observer;
  private final Endpoint endpoint;
  private final Headers headers;
  private final Patience patience;
  private final Links links;
  private final Workers workers = new Workers();
  private final @Nullable Authorizer authorizer;

  private volatile @Nullable Dialer dialer;
  private volatile boolean closed;
  private @Nullable CompletableFuture<Dialer> preparing;

  /** Checks the options. It makes no call and does not block. */
  public Rpc(DatabaseOptions options, Scheduler scheduler, Observer observer) {
    this.options = options;
    if (NETTY_STARTED.compareAndSet(false, true)) {
      // Beside the caller's own start-up, which takes about as long.
      workers.execute(Network::prepare);
    }
    this.observer = observer;
    this.endpoint = Endpoint.of(options, System.getenv(Endpoint.EMULATOR_VARIABLE));
    this.headers = new Headers(options);
    this.patience = new Patience(options.get(Settings.CONNECT_TIMEOUT));
    this.links = new Links(options.get(Settings.NUM_CHANNELS), patience);
    this.authorizer =
        endpoint.authenticated() ? new Authorizer(options, endpoint, workers, scheduler) : null;
  }

  /** Returns {@code projects/P/instances/I/databases/D}. */
  public String databaseName() {
    return options.databaseName();
  }

  /** Returns {@code projects/P/instances/I}. */
  public String instanceName() {
    return "projects/" + options.project() + "/instances/" + options.instance();
  }

  /** Returns whether the options or the environment say that the server is an emulator. */
  public boolean isEmulator() {
    return endpoint.emulator();
  }

  /** Returns the index of the channel that a new session or transaction should keep to. */
  public int chooseChannel() {
    Dialer ready = dialer;
    return links.choose(ready == null ? null : ready.currentLoop());
  }

  /** Returns a route for the calls on a session that another process made. */
  public Route route(String session, boolean toLeader) {
    return route("session", session, toLeader, chooseChannel());
  }

  /** Returns a route for calls whose request names {@code resource} in its field {@code field}. */
  public Route route(String field, String resource, boolean toLeader, int channel) {
    return new Route(headers.forResource(field, resource, toLeader), links.get(channel));
  }

  /** Returns a route for calls to the admin API. */
  public Route adminRoute(String field, String resource) {
    return route(field, resource, false, chooseChannel());
  }

  /** Prepares a call with one reply. */
  public UnaryCall unary(Method method, Route route, byte[] request, Scope scope) {
    return new UnaryCall(this, method, route, request, scope);
  }

  /** Prepares a call with a stream of replies. */
  public StreamCall stream(Method method, Route route, Scope scope) {
    return new StreamCall(this, method, route, scope);
  }

  /** Runs work that blocks on a thread where it may. */
  public <T> CompletableFuture<T> offload(Supplier<T> work) {
    return workers.supply(work);
  }

  /** Ends every call and lets the threads go. It does not wait. */
  public void close() {
    Dialer opened;
    synchronized (this) {
      if (closed) {
        return;
      }
      closed = true;
      opened = dialer;
    }
    links.close();
    workers.close();
    if (opened != null) {
      opened.close();
    }
    if (authorizer != null) {
      authorizer.close();
    }
  }

  boolean isClosed() {
    return closed;
  }

  Observer observer() {
    return observer;
  }

  Endpoint endpoint() {
    return endpoint;
  }

  Headers headers() {
    return headers;
  }

  Patience patience() {
    return patience;
  }

  Links links() {
    return links;
  }

  /** Returns the source of credentials, or null if calls carry none. */
  @Nullable Authorizer authorizer() {
    return authorizer;
  }

  /** Returns the dialer, or null if {@link #prepareDialer} has not succeeded yet. */
  @Nullable Dialer dialer() {
    return dialer;
  }

  /** Makes the dialer, once. A failure is not kept: the next call tries again. */
  synchronized CompletableFuture<Dialer> prepareDialer() {
    if (preparing == null || preparing.isCompletedExceptionally()) {
      preparing = workers.supply(this::newDialer);
    }
    return preparing;
  }

  private Dialer newDialer() {
    Dialer made = new Dialer(endpoint, options, headers.userAgent(), workers);
    synchronized (this) {
      if (!closed) {
        dialer = made;
        return made;
      }
    }
    made.close();
    throw Failures.closed();
  }
}
