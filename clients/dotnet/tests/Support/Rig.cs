using System;
using System.Data.Common;
using System.Threading.Tasks;

namespace Crowfoot.Data.Tests
{
    /// <summary>An open connection, and the fake server's end of it.</summary>
    internal sealed class Rig : IDisposable
    {
        private readonly Mode mode;

        public Rig(Mode mode, string properties = "")
        {
            this.mode = mode;
            Connection = new CrowfootConnection(Server.Url + ";" + properties);
            Peer = Server.Open(mode, Connection);
        }

        public FakeServer Server { get; } = new FakeServer();

        public CrowfootConnection Connection { get; }

        public Peer Peer { get; }

        public CrowfootCommand Command(string sql) => new CrowfootCommand(sql, Connection);

        /// <summary>Returns a reader that is on the first of these rows, with its result still open.</summary>
        public DbDataReader OpenReader(CrowfootCommand command, out Sent execute, params long[] rows)
        {
            Task<DbDataReader> opening = mode.Reader(command);
            execute = Peer.Expect(Op.Execute);
            Peer.Result(execute, rows);
            DbDataReader reader = opening.Await();
            Check.True(reader.Read(), "there is a first row");
            return reader;
        }

        /// <summary>Returns a transaction in which one update has run.</summary>
        public CrowfootTransaction Begin()
        {
            CrowfootTransaction transaction = Connection.BeginTransaction();
            Task<int> update = mode.NonQuery(Command("UPDATE t"));
            Peer.Ok(Peer.Expect(Op.Begin));
            Peer.Done(Peer.Expect(Op.Execute), 1);
            update.Await();
            return transaction;
        }

        /// <summary>Shows that the connection works, and that it has sent nothing since the last frame read.</summary>
        public void CheckInStep()
        {
            Task ping = mode.Do(Connection.Ping, () => Connection.PingAsync());
            Peer.Ok(Peer.Expect(Op.Ping));
            ping.Await();
        }

        public void Close()
        {
            Task closing = mode.Close(Connection);
            Peer.Ok(Peer.Expect(Op.Reset));
            closing.Await();
        }

        public void Dispose()
        {
            Server.Dispose();
            Connection.Dispose();
        }
    }
}
