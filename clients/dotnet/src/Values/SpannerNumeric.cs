using System;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Linq;
using System.Numerics;

namespace Crowfoot.Data
{
    /// <summary>
    /// An exact NUMERIC, which has more digits than <see cref="decimal"/> can hold. Its value is
    /// <see cref="Unscaled"/> divided by ten to the power of <see cref="Scale"/>.
    /// </summary>
    public readonly struct SpannerNumeric : IEquatable<SpannerNumeric>, IComparable<SpannerNumeric>
    {
        // Above the digits that either dialect stores, and low enough to keep powers of ten cheap.
        private const int MaxScale = 150000;
        private const int MaxDecimalScale = 28;
        private static readonly BigInteger MaxDecimal = new BigInteger(decimal.MaxValue);

        public SpannerNumeric(BigInteger unscaled, int scale)
        {
            if (scale < -MaxScale || scale > MaxScale)
            {
                throw new ArgumentOutOfRangeException(nameof(scale), "No NUMERIC has that many digits.");
            }
            Unscaled = scale < 0 ? unscaled * BigInteger.Pow(10, -scale) : unscaled;
            Scale = Math.Max(scale, 0);
            IsNaN = false;
        }

        private SpannerNumeric(bool isNaN)
        {
            Unscaled = BigInteger.Zero;
            Scale = 0;
            IsNaN = isNaN;
        }

        /// <summary>PostgreSQL's NaN, which equals itself and sorts above every number.</summary>
        public static SpannerNumeric NaN => new SpannerNumeric(true);

        public BigInteger Unscaled { get; }

        /// <summary>The number of digits after the point; never negative.</summary>
        public int Scale { get; }

        public bool IsNaN { get; }

        public static implicit operator SpannerNumeric(decimal value) =>
            Parse(value.ToString(CultureInfo.InvariantCulture));

        public static bool operator ==(SpannerNumeric left, SpannerNumeric right) => left.Equals(right);

        public static bool operator !=(SpannerNumeric left, SpannerNumeric right) => !left.Equals(right);

        /// <summary>Reads text such as <c>-12.5</c>, <c>1e-9</c> or <c>NaN</c>, in any culture.</summary>
        public static SpannerNumeric Parse(string text)
        {
            if (text == null)
            {
                throw new ArgumentNullException(nameof(text));
            }
            if (text == "NaN")
            {
                return NaN;
            }
            string[] parts = text.Split('e', 'E');
            bool negative = parts[0].StartsWith("-", StringComparison.Ordinal);
            bool signed = negative || parts[0].StartsWith("+", StringComparison.Ordinal);
            string number = signed ? parts[0].Substring(1) : parts[0];
            int point = number.IndexOf('.');
            string digits = point < 0 ? number : number.Remove(point, 1);
            int exponent = 0;
            bool valid = parts.Length <= 2 && digits.Length > 0 && digits.All(c => c >= '0' && c <= '9')
                && (parts.Length == 1
                    || int.TryParse(parts[1], NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out exponent));
            long scale = (point < 0 ? 0L : digits.Length - point) - exponent;
            if (!valid || Math.Abs(scale) > MaxScale)
            {
                throw new FormatException("A NUMERIC is written like -12.5, 1e-9 or NaN.");
            }
            BigInteger unscaled = BigInteger.Parse(digits, NumberStyles.None, CultureInfo.InvariantCulture);
            return new SpannerNumeric(negative ? -unscaled : unscaled, (int)scale);
        }

        /// <summary>The same number as a decimal. It is never rounded.</summary>
        /// <exception cref="OverflowException">No decimal has exactly this value.</exception>
        public decimal ToDecimal()
        {
            BigInteger digits = BigInteger.Abs(Unscaled);
            int scale = Scale;
            while ((scale > MaxDecimalScale || digits > MaxDecimal) && scale > 0 && (digits % 10).IsZero)
            {
                digits /= 10;
                scale--;
            }
            if (IsNaN || scale > MaxDecimalScale || digits > MaxDecimal)
            {
                throw new OverflowException("No decimal has exactly this NUMERIC's value. Read it as a SpannerNumeric.");
            }
            int[] bits = decimal.GetBits((decimal)digits);
            return new decimal(bits[0], bits[1], bits[2], Unscaled.Sign < 0, (byte)scale);
        }

        public int CompareTo(SpannerNumeric other)
        {
            if (IsNaN || other.IsNaN)
            {
                return IsNaN.CompareTo(other.IsNaN);
            }
            int scale = Math.Max(Scale, other.Scale);
            return BigInteger.Compare(
                Unscaled * BigInteger.Pow(10, scale - Scale), other.Unscaled * BigInteger.Pow(10, scale - other.Scale));
        }

        /// <summary>Compares values, so 1.5 equals 1.50.</summary>
        public bool Equals(SpannerNumeric other) => CompareTo(other) == 0;

        public override bool Equals([AllowNull] object obj) => obj is SpannerNumeric && Equals((SpannerNumeric)obj);

        public override int GetHashCode() => (Scale == 0 ? ToString() : ToString().TrimEnd('0').TrimEnd('.')).GetHashCode();

        /// <summary>Every digit, with no exponent, in any culture.</summary>
        public override string ToString()
        {
            if (IsNaN)
            {
                return "NaN";
            }
            string digits = BigInteger.Abs(Unscaled).ToString(CultureInfo.InvariantCulture).PadLeft(Scale + 1, '0');
            return (Unscaled.Sign < 0 ? "-" : "") + (Scale == 0 ? digits : digits.Insert(digits.Length - Scale, "."));
        }
    }
}
