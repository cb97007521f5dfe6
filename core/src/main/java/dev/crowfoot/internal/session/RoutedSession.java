package dev.crowfoot.internal.session;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.crowfoot.internal.rpc.Route;
import dev.crowfoot.internal.rpc.Rpc;

/** A session on one channel, with everything that its calls repeat built once. */
final class RoutedSession {
  private final String name;
  private final byte[] utf8;
  private final int channel;
  private final Route toLeader;
  private final Route toAnyReplica;

  RoutedSession(Rpc rpc, String name, int channel) {
    this.name = name;
    this.utf8 = name.getBytes(UTF_8);
    this.channel = channel;
    this.toLeader = rpc.route("session", name, true, channel);
    this.toAnyReplica = rpc.route("session", name, false, channel);
  }

  String name() {
    return name;
  }

  byte[] utf8() {
    return utf8;
  }

  int channel() {
    return channel;
  }

  Route route(boolean leader) {
    return leader ? toLeader : toAnyReplica;
  }
}
