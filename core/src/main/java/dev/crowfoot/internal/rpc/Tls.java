package dev.crowfoot.internal.rpc;

import dev.crowfoot.DatabaseOptions;
import dev.crowfoot.ErrorCode;
import dev.crowfoot.Settings;
import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.error.Errors;
import io.grpc.ChannelCredentials;
import io.grpc.netty.shaded.io.grpc.netty.GrpcSslContexts;
import io.grpc.netty.shaded.io.grpc.netty.NettySslContextChannelCredentials;
import io.grpc.netty.shaded.io.netty.handler.ssl.SslContextBuilder;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import javax.net.ssl.SSLException;

/** Builds the TLS context that all channels of a database share. It reads files. */
final class Tls {
  private Tls() {}

  static ChannelCredentials load(DatabaseOptions options) {
    SslContextBuilder context = GrpcSslContexts.forClient();
    trust(context, options.get(Settings.CA_CERT_FILE));
    identify(context, options.get(Settings.CLIENT_CERTIFICATE), options.get(Settings.CLIENT_KEY));
    try {
      return NettySslContextChannelCredentials.create(context.build());
    } catch (SSLException e) {
      throw new SpannerException(
          ErrorCode.INVALID_ARGUMENT,
          "TLS cannot be set up. Check that the client key belongs to the client certificate.",
          e);
    }
  }

  private static void trust(SslContextBuilder context, String authorities) {
    if (authorities.isEmpty()) {
      return;
    }
    try {
      context.trustManager(open("CA certificate", authorities));
    } catch (IllegalArgumentException e) {
      throw Errors.invalid("The CA file " + authorities + " holds no certificate in PEM form.");
    }
  }

  private static void identify(SslContextBuilder context, String certificate, String key) {
    if (certificate.isEmpty() && key.isEmpty()) {
      return;
    }
    if (certificate.isEmpty() || key.isEmpty()) {
      throw Errors.invalid("Mutual TLS needs both clientCertificate and clientKey.");
    }
    try {
      context.keyManager(open("client certificate", certificate), open("client key", key));
    } catch (IllegalArgumentException e) {
      throw Errors.invalid(
          "clientCertificate must name a certificate in PEM form, and clientKey an unencrypted"
              + " PKCS #8 key in PEM form.");
    }
  }

  private static InputStream open(String what, String path) {
    return new ByteArrayInputStream(LocalFiles.read(what, path));
  }
}
