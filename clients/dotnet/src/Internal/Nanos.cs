using System;
using System.Globalization;

namespace Crowfoot.Data.Internal
{
    /// <summary>The fraction of a second in timestamps and intervals.</summary>
    internal static class Nanos
    {
        public const int PerTick = 100;
        public const int PerSecond = 1000000000;

        public static int Check(int nanoseconds)
        {
            if (nanoseconds < 0 || nanoseconds >= PerSecond)
            {
                throw new ArgumentOutOfRangeException(nameof(nanoseconds), "Nanoseconds run from 0 to 999,999,999.");
            }
            return nanoseconds;
        }

        public static string Fraction(int nanoseconds) =>
            nanoseconds == 0 ? "" : "." + nanoseconds.ToString("D9", CultureInfo.InvariantCulture).TrimEnd('0');
    }
}
