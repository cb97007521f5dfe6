using System;
using System.Data;
using System.Data.Common;
using System.Threading.Tasks;

namespace Crowfoot.Data.Tests
{
    internal static class ConnectionStringTests
    {
        private const string Database = FakeServer.Database;

        public static void TheServerGetsAllButTheClientsProperties()
        {
            CheckStartup($"{Database}?SOCKET=ADDRESS;a='1s';Socket_Token=t;b=x=y;", $"{Database};a='1s';b=x=y", "t");
            CheckStartup($"jdbc:cloudspanner:/{Database};pooling=false;socket=ADDRESS", $"jdbc:cloudspanner:/{Database}", "");
            CheckStartup("socket=ADDRESS", "", "");
            CheckStartup("readonly=true;socket=ADDRESS", "readonly=true", "");
            CheckStartup($"Read Only = true; Socket=\"ADDRESS\"; Data Source='{Database}?a=b'", $"{Database};a=b;readonly=true", "");
        }

        public static void TheTokenDefaultsToTheEnvironments()
        {
            Environment.SetEnvironmentVariable("CROWFOOT_TOKEN", "ambient");
            try
            {
                CheckStartup("socket=ADDRESS", "", "ambient");
                CheckStartup("socket=ADDRESS;socketToken=own", "", "own");
            }
            finally
            {
                Environment.SetEnvironmentVariable("CROWFOOT_TOKEN", null);
            }
        }

        public static void TheBuildersOutputReachesTheServerIntact()
        {
            var builder = new CrowfootConnectionStringBuilder($"{Database}?open_timeout=1;directed_read={{\"a\":\"b\"}}")
            {
                Socket = "ADDRESS",
                SocketToken = "a;b=\"c'",
                OpenTimeout = 30.5,
                ["read_only_staleness"] = "EXACT_STALENESS 10s",
            };
            Check.Equal(6, builder.Count);
            Check.Equal(30.5, new CrowfootConnectionStringBuilder { ConnectionString = builder.ConnectionString }.OpenTimeout);
            Check.True(builder.Pooling && builder.ContainsKey("DATA_SOURCE"), "defaults hold and keys are loose");
            CheckStartup(builder.ConnectionString, $"{Database};directed_read={{\"a\":\"b\"}};read_only_staleness=EXACT_STALENESS 10s", "a;b=\"c'");

            var connection = new CrowfootConnection(builder.ConnectionString);
            Check.Equal($"{Database} d 31", $"{connection.DataSource} {connection.Database} {connection.ConnectionTimeout}");
        }

        public static void AMistakeIsNamedAndNoSecretIsQuoted()
        {
            Action<string, string> check = (text, message) => Check.True(
                !Check.Throws<ArgumentException>(() => new CrowfootConnection(text), message).ToString().Contains("secret"), "no secret shows");
            check(Database + ";secret", "has no '='");
            check("oauthToken='secret;endpoint=x'", "holds a ';'");
            check("pooling=maybe", "true or false");
            check("open_timeout=0", "number of seconds");
            check("socket=tcp:localhost", "tcp:HOST:PORT");
            check("socket=/" + new string('a', 200), "too long");
            Check.Throws<InvalidOperationException>(new CrowfootConnection().Open, "neither a database nor a socket");
        }

        public static void ATcpSocketAndABarePathWork(Mode mode)
        {
            foreach (bool tcp in new[] { false, true })
            {
                using (var server = new FakeServer(tcp))
                {
                    var connection = new CrowfootConnection(server.Url.Replace("unix:", "").Replace("127.0.0.1", "localhost"));
                    server.Open(mode, connection);
                    Check.Equal(ConnectionState.Open, connection.State);
                    Check.Throws<InvalidOperationException>(() => connection.ConnectionString = "", "Close it first");
                }
            }
        }

        public static void ARefusedStartupAndAMissingServerAreReported(Mode mode)
        {
            using (var server = new FakeServer())
            {
                var connection = new CrowfootConnection(server.Url);
                Task opening = mode.Open(connection);
                Peer peer = server.Accept();
                peer.Error(peer.Expect(Op.Startup).Id, SpannerErrorCode.Unauthenticated, "wrong token", Peer.Fatal);
                Check.Fails(SpannerErrorCode.Unauthenticated, opening.Await, "wrong token");
                server.StopListening();
                Check.Equal("08001", Check.Fails(SpannerErrorCode.Unavailable, mode.Open(connection).Await, server.Address).SqlState);
                Check.Equal(ConnectionState.Closed, connection.State);
            }
        }

        public static void TheFactoryIsFoundByNameAndByConnection()
        {
            var providers = new DataTable();
            providers.Columns.Add("AssemblyQualifiedName");
            DbProviderFactory factory = DbProviderFactories.GetFactory(providers.Rows.Add(typeof(CrowfootFactory).AssemblyQualifiedName));
            Check.Equal(factory, DbProviderFactories.GetFactory(factory.CreateConnection()));
            DbCommand command = factory.CreateCommand();
            Check.Equal(0, command.Parameters.Add(factory.CreateParameter()));
            Check.Throws<InvalidOperationException>(() => command.ExecuteScalar(), "no Connection");
            command.Connection = factory.CreateConnection();
            Check.Throws<InvalidOperationException>(command.Prepare, "not open");
        }

        private static void CheckStartup(string text, string forServer, string token)
        {
            using (var server = new FakeServer())
            {
                Task opening = new CrowfootConnection(text.Replace("ADDRESS", server.Address)).OpenAsync();
                Peer peer = server.Accept();
                Sent startup = peer.Expect(Op.Startup);
                Check.Equal(new Sent { Payload = Peer.Pack(new byte[] { 1, 0 }, forServer, token) }.Text, startup.Text);
                peer.Ready(startup);
                opening.Await();
            }
        }
    }
}
