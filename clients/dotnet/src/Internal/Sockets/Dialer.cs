using System;
using System.IO;
using System.Net.Sockets;
using System.Threading;
using System.Threading.Tasks;

namespace Crowfoot.Data.Internal
{
    /// <summary>Makes a new socket to the named server or the private one, and starts it up.</summary>
    internal static class Dialer
    {
        // A dying server may accept one socket and refuse the next; the third goes to its successor.
        private const int PrivateAttempts = 3;

        public static async Task<Channel> Dial(ConnectionSettings settings, CancellationToken token, bool async)
        {
            using (var deadline = CancellationTokenSource.CreateLinkedTokenSource(token))
            {
                deadline.CancelAfter(settings.OpenTimeout);
                try
                {
                    Task<Channel> dialing = settings.Address == null
                        ? DialPrivate(settings, deadline.Token, async)
                        : Start(settings.Address, settings.Token, settings, deadline.Token, async);
                    return await dialing.ConfigureAwait(false);
                }
                catch (OperationCanceledException e)
                {
                    token.ThrowIfCancellationRequested();
                    throw Errors.TimedOut("Opening the connection", e.InnerException);
                }
            }
        }

        private static async Task<Channel> DialPrivate(ConnectionSettings settings, CancellationToken token, bool async)
        {
            for (int attempt = 1; ; attempt++)
            {
                PrivateServer server = PrivateServer.Current();
                await server.WaitUntilReady(token, async).ConfigureAwait(false);
                try
                {
                    return await Start(server.Address, server.Token, settings, token, async).ConfigureAwait(false);
                }
                catch (CrowfootException e)
                {
                    // Startup changes no data, so it alone is safe to send again.
                    bool refused = e.InnerException is SocketException && ServerAddress.IsRefusal((SocketException)e.InnerException);
                    if (refused)
                    {
                        server.Retire();
                    }
                    if (attempt == PrivateAttempts || !(refused || e.InnerException is IOException))
                    {
                        throw;
                    }
                }
            }
        }

        private static async Task<Channel> Start(
            ServerAddress address, string serverToken, ConnectionSettings settings, CancellationToken token, bool async)
        {
            Request startup = Requests.Startup(settings.ForServer, serverToken);
            Transport transport = await address.Connect(token, async).ConfigureAwait(false);
            var channel = new Channel(transport, settings.CancelTimeout);
            try
            {
                Reply ready = await channel.Call(startup, TimeSpan.Zero, token, async).ConfigureAwait(false);

                // A stop that raced with Ready may have closed the socket.
                token.ThrowIfCancellationRequested();
                channel.Ready = ready;
                return channel;
            }
            catch
            {
                channel.Break(Errors.Closed());
                throw;
            }
        }
    }
}
