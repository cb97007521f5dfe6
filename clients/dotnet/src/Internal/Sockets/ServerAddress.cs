using System;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Threading;
using System.Threading.Tasks;

namespace Crowfoot.Data.Internal
{
    /// <summary>Where a server listens: <c>unix:PATH</c>, <c>tcp:HOST:PORT</c> or a bare path.</summary>
    internal sealed class ServerAddress
    {
        private const int BacklogPauseMillis = 10;

        private readonly string text;
        private readonly EndPoint endPoint;

        /// <exception cref="ArgumentException">The text is no address.</exception>
        public ServerAddress(string text)
        {
            this.text = text;
            endPoint = text.StartsWith("tcp:", StringComparison.Ordinal)
                ? Tcp(text.Substring("tcp:".Length))
                : Unix(text.StartsWith("unix:", StringComparison.Ordinal) ? text.Substring("unix:".Length) : text);
        }

        /// <summary>Whether nothing listens there. Runtimes differ in what they call a missing socket file.</summary>
        public static bool IsRefusal(SocketException e) =>
            e.SocketErrorCode == SocketError.ConnectionRefused
            || e.SocketErrorCode == SocketError.AddressNotAvailable
            || e.SocketErrorCode == SocketError.NetworkUnreachable;

        public async Task<Transport> Connect(CancellationToken token, bool async)
        {
            while (true)
            {
                try
                {
                    return await ConnectOnce(token, async).ConfigureAwait(false);
                }
                catch (Exception e) when (Transport.IsSocketFailure(e))
                {
                    token.ThrowIfCancellationRequested();

                    // A Unix socket whose backlog is full says so, where TCP would wait.
                    if ((e as SocketException)?.SocketErrorCode != SocketError.WouldBlock)
                    {
                        throw Errors.CannotConnect($"Cannot reach a Crowfoot server at {text}: {e.Message}", e);
                    }
                }
                if (async)
                {
                    await Task.Delay(BacklogPauseMillis, token).ConfigureAwait(false);
                }
                else
                {
                    Thread.Sleep(BacklogPauseMillis);
                }
            }
        }

        private static EndPoint Unix(string path)
        {
            try
            {
                return new UnixDomainSocketEndPoint(path);
            }
            catch (ArgumentException e)
            {
                throw new ArgumentException($"The socket path '{path}' is empty or too long for a Unix socket.", e);
            }
        }

        private static EndPoint Tcp(string hostAndPort)
        {
            int colon = hostAndPort.LastIndexOf(':');
            string host = hostAndPort.Substring(0, Math.Max(colon, 0)).Trim('[', ']');
            IPAddress address = IPAddress.Loopback;
            ushort port;
            if (!ushort.TryParse(hostAndPort.Substring(colon + 1), NumberStyles.None, CultureInfo.InvariantCulture, out port)
                || !(host.Equals("localhost", StringComparison.OrdinalIgnoreCase) || IPAddress.TryParse(host, out address)))
            {
                throw new ArgumentException("A TCP socket is written tcp:HOST:PORT, where HOST is localhost or an IP address.");
            }
            return new IPEndPoint(address, port);
        }

        private async Task<Transport> ConnectOnce(CancellationToken token, bool async)
        {
            bool tcp = endPoint is IPEndPoint;
            var socket = new Socket(endPoint.AddressFamily, SocketType.Stream, tcp ? ProtocolType.Tcp : ProtocolType.Unspecified);
            try
            {
                using (token.Register(socket.Dispose))
                {
                    if (async)
                    {
                        await socket.ConnectAsync(endPoint).ConfigureAwait(false);
                    }
                    else
                    {
                        socket.Connect(endPoint);
                    }
                }
                token.ThrowIfCancellationRequested();
                if (tcp)
                {
                    socket.NoDelay = true;
                }
                return new Transport(socket);
            }
            catch
            {
                socket.Dispose();
                throw;
            }
        }
    }
}
