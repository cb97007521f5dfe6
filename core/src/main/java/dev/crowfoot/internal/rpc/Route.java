package dev.crowfoot.internal.rpc;

import io.grpc.Metadata;

/** The headers of the calls about one resource, built once, and the channel that they prefer. */
public final class Route {
  private final Metadata headers;
  private final Link home;

  Route(Metadata headers, Link home) {
    this.headers = headers;
    this.home = home;
  }

  /** Returns the shared headers, which nobody may change. */
  Metadata headers() {
    return headers;
  }

  Link home() {
    return home;
  }
}
