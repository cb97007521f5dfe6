using System;
using System.Collections.Generic;
using System.IO;
using System.Net;
using System.Net.Sockets;
using System.Threading.Tasks;

namespace Crowfoot.Data.Tests
{
    /// <summary>A listening socket in a folder of its own, whose replies the test writes.</summary>
    internal sealed class FakeServer : IDisposable
    {
        public const string Database = "projects/p/instances/i/databases/d";

        private readonly Socket listener;
        private readonly List<IDisposable> owned = new List<IDisposable>();

        public FakeServer(bool tcp = false)
        {
            Folder = Directory.CreateDirectory(Path.Combine(Path.GetTempPath(), "cf " + Path.GetRandomFileName())).FullName;
            string path = Path.Combine(Folder, "s");
            EndPoint endPoint = tcp ? (EndPoint)new IPEndPoint(IPAddress.Loopback, 0) : new UnixDomainSocketEndPoint(path);
            listener = new Socket(endPoint.AddressFamily, SocketType.Stream, ProtocolType.Unspecified);
            listener.Bind(endPoint);
            listener.Listen(64);
            Address = tcp ? "tcp:" + listener.LocalEndPoint : "unix:" + path;
        }

        public string Folder { get; }

        public string Address { get; }

        public string Url => $"{Database};socket={Address}";

        public bool HasCaller => listener.Poll(0, SelectMode.SelectRead);

        public Peer Accept()
        {
            Check.True(listener.Poll((int)Check.Patience.TotalMilliseconds * 1000, SelectMode.SelectRead), "a client connects");
            var peer = new Peer(listener.Accept());
            owned.Add(peer);
            return peer;
        }

        /// <summary>Opens a connection, which must make a new socket.</summary>
        public Peer Open(Mode mode, CrowfootConnection connection)
        {
            Task opening = mode.Open(connection);
            Peer peer = Accept();
            peer.Ready(peer.Expect(Op.Startup));
            opening.Await();
            return peer;
        }

        public void StopListening() => listener.Dispose();

        public void Dispose()
        {
            owned.ForEach(peer => peer.Dispose());
            listener.Dispose();
            CrowfootConnection.ClearAllPools();
            Directory.Delete(Folder, recursive: true);
        }
    }
}
