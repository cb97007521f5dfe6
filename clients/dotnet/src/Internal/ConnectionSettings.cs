using System;
using System.Collections.Generic;
using System.Data.Common;
using System.Globalization;
using System.Linq;

namespace Crowfoot.Data.Internal
{
    /// <summary>A connection string, split into what the client acts on and what goes to the server. Immutable.</summary>
    internal sealed class ConnectionSettings
    {
        public const string DataSourceKey = "Data Source";
        public const double DefaultOpenSeconds = 120;
        public const double DefaultCancelSeconds = 5;
        private const double MaxSeconds = 86400;

        // Applications make a connection for each call, nearly always from the same string.
        private static volatile ConnectionSettings last = new ConnectionSettings("");

        private readonly string token;

        private ConnectionSettings(string text)
        {
            Text = text;
            var forServer = new List<string>();
            foreach (KeyValuePair<string, string> property in Split(text))
            {
                switch (Normalize(property.Key))
                {
                    case "datasource":
                        DataSource = property.Value;
                        break;
                    case "socket":
                        Address = new ServerAddress(property.Value.Trim());
                        break;
                    case "sockettoken":
                        token = property.Value;
                        break;
                    case "pooling":
                        Pooling = Flag(property);
                        break;
                    case "enlist":
                        Enlist = Flag(property);
                        break;
                    case "opentimeout":
                        OpenTimeout = Seconds(property);
                        break;
                    case "canceltimeout":
                        CancelTimeout = Seconds(property);
                        break;
                    default:
                        forServer.Add(ForUrl(property));
                        break;
                }
            }
            ForServer = string.Join(";", DataSource.Length == 0 ? forServer : forServer.Prepend(DataSource));
        }

        public string Text { get; }

        /// <summary>The URL without its properties; empty if the server is to choose the database.</summary>
        public string DataSource { get; } = "";

        public string ForServer { get; }

        /// <summary>Null for the private server.</summary>
        public ServerAddress Address { get; }

        public string Token => token ?? Environment.GetEnvironmentVariable("CROWFOOT_TOKEN") ?? "";

        public bool Pooling { get; } = true;

        public bool Enlist { get; } = true;

        public TimeSpan OpenTimeout { get; } = TimeSpan.FromSeconds(DefaultOpenSeconds);

        public TimeSpan CancelTimeout { get; } = TimeSpan.FromSeconds(DefaultCancelSeconds);

        public static ConnectionSettings Parse(string text)
        {
            ConnectionSettings settings = last;
            return settings.Text == text ? settings : last = new ConnectionSettings(text);
        }

        public static string Normalize(string key) => key.Replace("_", "").Replace(" ", "").ToLowerInvariant();

        /// <summary>Lists the properties of a URL, whose first part becomes the data source, or of an ADO.NET string.</summary>
        public static List<KeyValuePair<string, string>> Split(string text)
        {
            string first = text.Split('?', ';')[0];
            if (first.IndexOf('=') < 0)
            {
                return SplitUrl(text);
            }
            var properties = new List<KeyValuePair<string, string>>();
            var parsed = new DbConnectionStringBuilder { ConnectionString = text };
            foreach (string key in parsed.Keys)
            {
                if (Normalize(key) == "datasource")
                {
                    properties.InsertRange(0, SplitUrl((string)parsed[key]));
                }
                else
                {
                    properties.Add(new KeyValuePair<string, string>(key, (string)parsed[key]));
                }
            }
            return properties;
        }

        private static List<KeyValuePair<string, string>> SplitUrl(string url)
        {
            string[] halves = url.Split(new[] { '?', ';' }, 2);
            var properties = new List<KeyValuePair<string, string>>();
            if (halves[0].Trim().Length > 0)
            {
                properties.Add(new KeyValuePair<string, string>(DataSourceKey, halves[0].Trim()));
            }
            foreach (string part in halves.Skip(1).SelectMany(rest => rest.Split(';')).Where(part => part.Trim().Length > 0))
            {
                string[] pair = part.Split(new[] { '=' }, 2);
                if (pair.Length < 2)
                {
                    // The part is not quoted, since it may be a piece of a secret.
                    throw new ArgumentException("A property in the connection string has no '='.");
                }
                properties.Add(new KeyValuePair<string, string>(pair[0].Trim(), pair[1]));
            }
            return properties;
        }

        private static string ForUrl(KeyValuePair<string, string> property)
        {
            if (property.Key.IndexOfAny(new[] { ';', '=' }) >= 0 || property.Value.IndexOf(';') >= 0)
            {
                throw new ArgumentException($"The property {property.Key} holds a ';', which would start another property.");
            }
            return property.Key.Replace(" ", "") + "=" + property.Value;
        }

        private static bool Flag(KeyValuePair<string, string> property)
        {
            bool flag;
            return bool.TryParse(property.Value, out flag)
                ? flag
                : throw new ArgumentException($"The property {property.Key} is true or false.");
        }

        private static TimeSpan Seconds(KeyValuePair<string, string> property)
        {
            double seconds;
            if (!double.TryParse(property.Value, NumberStyles.Float, CultureInfo.InvariantCulture, out seconds)
                || !(seconds >= 0.001 && seconds <= MaxSeconds))
            {
                throw new ArgumentException($"The property {property.Key} is a number of seconds from 0.001 to {MaxSeconds}.");
            }
            return TimeSpan.FromSeconds(seconds);
        }
    }
}
