package dev.crowfoot.internal.rpc;

import dev.crowfoot.DatabaseOptions;
import dev.crowfoot.Settings;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.network.Network;
import io.grpc.ChannelCredentials;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.shaded.io.netty.channel.EventLoop;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Opens the channels of one database. Making a dialer reads files; using one never blocks. */
final class Dialer {
  private static final int MAX_MESSAGE_BYTES = 256 << 20;
  private static final int MAX_METADATA_BYTES = 32 << 10;
  private static final int KEEP_ALIVE_SECONDS = 120;

  /** gRPC takes any idle time past 30 days as none, and then keeps no timer for it. */
  private static final int NEVER_IDLE_DAYS = 31;

  /**
   * What the server may send of one result ahead of its reader. It is fixed, because gRPC's tuning
   * sends a ping with nearly every small reply.
   */
  private static final int WINDOW_BYTES = 2 << 20;

  private final Endpoint endpoint;
  private final String authority;
  private final String userAgent;
  private final Executor workers;
  private final ChannelCredentials security;
  private final Network network;

  Dialer(Endpoint endpoint, DatabaseOptions options, String userAgent, Executor workers) {
    this.endpoint = endpoint;
    this.authority = options.get(Settings.AUTHORITY);
    this.userAgent = userAgent;
    this.workers = workers;
    this.security = endpoint.plainText() ? InsecureChannelCredentials.create() : Tls.load(options);
    this.network = Network.acquire();
  }

  /** Returns a thread for a new channel, or null if the network has been shut down. */
  @Nullable EventLoop nextLoop() {
    return network.nextLoop();
  }

  /** Returns the network thread that the caller is on, if any. */
  @Nullable EventLoop currentLoop() {
    return network.currentLoop();
  }

  /** Returns a channel that connects at its first call. */
  ManagedChannel dial(EventLoop loop) {
    NettyChannelBuilder channel =
        NettyChannelBuilder.forTarget(target(), security)
            .eventLoopGroup(loop)
            .channelType(network.channelType())
            .directExecutor()
            .offloadExecutor(workers)
            // A resend that we did not count would falsify UnaryCall.deliveries.
            .disableRetry()
            .disableServiceConfigLookUp()
            .idleTimeout(NEVER_IDLE_DAYS, TimeUnit.DAYS)
            .keepAliveTime(KEEP_ALIVE_SECONDS, TimeUnit.SECONDS)
            .flowControlWindow(WINDOW_BYTES)
            .maxInboundMessageSize(MAX_MESSAGE_BYTES)
            .maxInboundMetadataSize(MAX_METADATA_BYTES)
            .userAgent(userAgent);
    if (!authority.isEmpty()) {
      try {
        channel.overrideAuthority(authority);
      } catch (IllegalArgumentException e) {
        throw Errors.invalid("The authority must be HOST or HOST:PORT.");
      }
    }
    return channel.build();
  }

  void close() {
    network.release();
  }

  private String target() {
    return "dns:///" + endpoint.address().replace("[", "%5B").replace("]", "%5D");
  }
}
