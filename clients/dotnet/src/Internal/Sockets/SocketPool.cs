using System;
using System.Collections.Generic;
using System.Diagnostics;
using System.Threading;

namespace Crowfoot.Data.Internal
{
    /// <summary>The process's idle sockets, last in first out for each connection string. Thread-safe.</summary>
    internal static class SocketPool
    {
        private const int MaxIdle = 128;
        private static readonly TimeSpan IdleLifetime = TimeSpan.FromMinutes(5);
        private static readonly TimeSpan SweepPeriod = TimeSpan.FromMinutes(1);

        // Oldest first. The list is its own lock, and no socket is touched under it.
        private static readonly List<Entry> Idle = new List<Entry>();
        private static Timer sweeper;

        /// <summary>Returns a socket that the server has not closed, or null.</summary>
        public static Channel Take(string key)
        {
            while (true)
            {
                Channel channel;
                lock (Idle)
                {
                    int index = Idle.FindLastIndex(entry => entry.Key == key);
                    if (index < 0)
                    {
                        return null;
                    }
                    channel = Idle[index].Channel;
                    Idle.RemoveAt(index);
                }
                if (channel.IsIdleAndSound)
                {
                    return channel;
                }
                channel.Break(Errors.Closed());
            }
        }

        public static void Return(string key, Channel channel)
        {
            Channel evicted = null;
            lock (Idle)
            {
                Idle.Add(new Entry { Key = key, Channel = channel, Age = Stopwatch.StartNew() });
                if (Idle.Count > MaxIdle)
                {
                    evicted = Idle[0].Channel;
                    Idle.RemoveAt(0);
                }
                sweeper = sweeper ?? new Timer(_ => CloseOlderThan(IdleLifetime), null, SweepPeriod, SweepPeriod);
            }
            evicted?.Break(Errors.Closed());
        }

        public static void CloseOlderThan(TimeSpan age)
        {
            List<Entry> old;
            lock (Idle)
            {
                old = Idle.GetRange(0, Idle.FindLastIndex(entry => entry.Age.Elapsed >= age) + 1);
                Idle.RemoveRange(0, old.Count);
            }
            old.ForEach(entry => entry.Channel.Break(Errors.Closed()));
        }

        private sealed class Entry
        {
            public string Key { get; set; }

            public Channel Channel { get; set; }

            public Stopwatch Age { get; set; }
        }
    }
}
