using System;
using System.Collections.Generic;
using System.Data.Common;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Linq;
using Crowfoot.Data.Internal;

namespace Crowfoot.Data
{
    /// <summary>
    /// Builds a connection string. The client's own properties are typed; any other key is a Crowfoot
    /// setting. Keys ignore case, spaces and underscores.
    /// </summary>
    public sealed class CrowfootConnectionStringBuilder : DbConnectionStringBuilder
    {
        public CrowfootConnectionStringBuilder()
        {
        }

        /// <summary>Starts from a URL or from an ADO.NET connection string.</summary>
        public CrowfootConnectionStringBuilder([AllowNull] string connectionString)
        {
            foreach (KeyValuePair<string, string> property in ConnectionSettings.Split(connectionString ?? ""))
            {
                this[property.Key] = property.Value;
            }
        }

        /// <summary>The database, such as <c>projects/P/instances/I/databases/D</c>.</summary>
        public string DataSource
        {
            get { return Get(ConnectionSettings.DataSourceKey, ""); }
            set { this[ConnectionSettings.DataSourceKey] = value; }
        }

        /// <summary>A running server: <c>unix:PATH</c> or <c>tcp:HOST:PORT</c>. If unset, a private one is started.</summary>
        public string Socket
        {
            get { return Get("Socket", ""); }
            set { this["Socket"] = value; }
        }

        /// <summary>The running server's token. If unset, the environment's <c>CROWFOOT_TOKEN</c> is used.</summary>
        public string SocketToken
        {
            get { return Get("Socket Token", ""); }
            set { this["Socket Token"] = value; }
        }

        /// <summary>Whether a closed connection's socket is kept for the next.</summary>
        public bool Pooling
        {
            get { return Get("Pooling", true); }
            set { this["Pooling"] = value; }
        }

        /// <summary>If false, the connection ignores an ambient transaction, where it would refuse to open.</summary>
        public bool Enlist
        {
            get { return Get("Enlist", true); }
            set { this["Enlist"] = value; }
        }

        /// <summary>Seconds that opening may take, the private server's start included.</summary>
        public double OpenTimeout
        {
            get { return Get("Open Timeout", ConnectionSettings.DefaultOpenSeconds); }
            set { this["Open Timeout"] = value; }
        }

        /// <summary>Seconds that the server has to answer a cancel or a close, before its socket is dropped.</summary>
        public double CancelTimeout
        {
            get { return Get("Cancel Timeout", ConnectionSettings.DefaultCancelSeconds); }
            set { this["Cancel Timeout"] = value; }
        }

        [AllowNull]
        public override object this[string keyword]
        {
            get { return base[Stored(keyword)]; }
            set { base[Stored(keyword)] = value == null ? null : Convert.ToString(value, CultureInfo.InvariantCulture); }
        }

        public override bool ContainsKey(string keyword) => base.ContainsKey(Stored(keyword));

        public override bool Remove(string keyword) => base.Remove(Stored(keyword));

        public override bool ShouldSerialize(string keyword) => base.ShouldSerialize(Stored(keyword));

        public override bool TryGetValue(string keyword, [MaybeNullWhen(false)] out object value) =>
            base.TryGetValue(Stored(keyword), out value);

        /// <summary>The spelling under which a key is already held, so that it is never held twice.</summary>
        private string Stored(string keyword)
        {
            string wanted = ConnectionSettings.Normalize(keyword ?? throw new ArgumentNullException(nameof(keyword)));
            return Keys.Cast<string>().FirstOrDefault(key => ConnectionSettings.Normalize(key) == wanted) ?? keyword;
        }

        private T Get<T>(string keyword, T unset)
        {
            object value;
            return TryGetValue(keyword, out value) ? (T)Convert.ChangeType(value, typeof(T), CultureInfo.InvariantCulture) : unset;
        }
    }
}
