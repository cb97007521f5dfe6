using System;
using System.Collections.Generic;
using System.Data;
using System.Data.Common;
using System.Linq;
using System.Threading;
using System.Threading.Tasks;

namespace Crowfoot.Data.Tests
{
    internal static class PoolTests
    {
        public static void ASocketIsResetAndUsedAgain(Mode mode)
        {
            using (var rig = new Rig(mode))
            {
                rig.Begin();
                rig.Close();
                mode.Open(rig.Connection).Await();
                rig.CheckInStep();
                Check.Equal(false, rig.Server.HasCaller);
            }
        }

        public static void ABeginThatWasNeverSentDoesNotReachTheNextUser(Mode mode)
        {
            using (var rig = new Rig(mode))
            {
                rig.Connection.BeginTransaction();
                mode.Close(rig.Connection).Await();
                mode.Open(rig.Connection).Await();
                rig.CheckInStep();
            }
        }

        public static void AnOpenReaderIsClosedAndCannotReachTheNextUser(Mode mode)
        {
            using (var rig = new Rig(mode))
            {
                CrowfootCommand command = rig.Command("SELECT n");
                Sent execute;
                DbDataReader reader = rig.OpenReader(command, out execute, 1, 2);
                Task closing = mode.Close(rig.Connection);
                rig.Peer.Ok(rig.Peer.Expect(Op.Reset));
                rig.Peer.Rows(execute, 3);
                rig.Peer.Done(execute);
                closing.Await();

                mode.Open(rig.Connection).Await();
                Check.Equal(true, reader.IsClosed);
                Check.Throws<InvalidOperationException>(() => mode.Read(reader).Await(), "closed");
                command.Cancel();
                reader.Dispose();
                rig.CheckInStep();
            }
        }

        public static void ASocketThatEndedInThePoolIsPassedOver(Mode mode)
        {
            using (var rig = new Rig(mode))
            {
                rig.Connection.Close();
                rig.Peer.Error(0, SpannerErrorCode.Unavailable, "draining", Peer.Fatal);
                rig.Server.Open(mode, rig.Connection);
                Check.Equal(ConnectionState.Open, rig.Connection.State);
            }
        }

        public static void ASocketWhoseResetFailsOrHangsIsDropped(Mode mode)
        {
            foreach (bool hangs in new[] { false, true })
            {
                using (var rig = new Rig(mode, hangs ? "cancel_timeout=0.1" : ""))
                {
                    rig.Begin();
                    Task closing = mode.Close(rig.Connection);
                    Sent reset = rig.Peer.Expect(Op.Reset);
                    if (!hangs)
                    {
                        rig.Peer.Error(reset.Id, SpannerErrorCode.Internal);
                    }
                    closing.Await();
                    rig.Peer.ExpectEnd();
                }
            }
        }

        public static void EachConnectionStringHasItsOwnSockets()
        {
            using (var rig = new Rig(Mode.Async))
            {
                rig.Connection.Close();
                rig.Server.Open(Mode.Async, new CrowfootConnection(rig.Server.Url + ";readonly=true"));
                CrowfootConnection.ClearAllPools();
                rig.Peer.ExpectEnd();
            }
        }

        public static void ThePoolClosesItsOldestSocketWhenFull()
        {
            using (var server = new FakeServer())
            {
                List<CrowfootConnection> connections = Enumerable.Range(0, 129).Select(_ => new CrowfootConnection(server.Url)).ToList();
                List<Peer> peers = connections.ConvertAll(connection => server.Open(Mode.Async, connection));
                connections.ForEach(connection => connection.Close());
                peers[0].ExpectEnd();
                connections.Skip(1).ToList().ForEach(connection => connection.Open());
                Check.Equal(false, server.HasCaller);
            }
        }

        public static void CloseOvertakesAnOpen(Mode mode)
        {
            using (var server = new FakeServer())
            {
                var connection = new CrowfootConnection(server.Url);
                Task opening = mode.Open(connection);
                Peer peer = server.Accept();
                Sent startup = peer.Expect(Op.Startup);
                connection.Close();
                peer.Ready(startup);
                Check.Fails(SpannerErrorCode.Cancelled, opening.Await, "was closed");
                Check.Equal(ConnectionState.Closed, connection.State);
            }
        }

        public static void ThreadsShareThePoolWithoutCrossingReplies()
        {
            const int Threads = 8;
            using (var server = new FakeServer())
            {
                List<CrowfootConnection> first = Enumerable.Range(0, Threads).Select(_ => new CrowfootConnection(server.Url)).ToList();
                List<Task<int>> echoes = first.Select(connection => server.Open(Mode.Async, connection))
                    .Select(peer => Mode.OnThread(() => Echo(peer))).ToList();
                first.ForEach(connection => connection.Close());

                int next = 0;
                Task.WhenAll(Enumerable.Range(0, Threads).Select(thread => Mode.OnThread(() =>
                {
                    for (int number; (number = Interlocked.Increment(ref next)) <= 800;)
                    {
                        using (var connection = new CrowfootConnection(server.Url))
                        {
                            connection.Open();
                            var command = new CrowfootCommand("UPDATE t SET n = ?", connection);
                            command.Parameters.AddValues(number);
                            Task.Run((Action)command.Cancel);
                            Check.Equal(number, thread % 2 == 0 ? command.ExecuteNonQuery() : command.ExecuteNonQueryAsync().Await());
                        }
                    }
                    return thread;
                }))).Await();
                CrowfootConnection.ClearAllPools();
                Check.Equal(800, Task.WhenAll(echoes).Await().Sum());
            }
        }

        /// <summary>Answers each update with its parameter as the count, and returns how many there were.</summary>
        private static int Echo(Peer peer)
        {
            int updates = 0;
            for (Sent sent; (sent = peer.Next()) != null;)
            {
                if (sent.Op == Op.Execute)
                {
                    updates++;
                    peer.Done(sent, BitConverter.ToInt64(sent.Payload, sent.Payload.Length - 12));
                }
                else if (sent.Op == Op.Reset)
                {
                    peer.Ok(sent);
                }
            }
            return updates;
        }
    }
}
