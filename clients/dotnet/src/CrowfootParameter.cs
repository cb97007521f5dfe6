using System;
using System.Data;
using System.Data.Common;
using System.Diagnostics.CodeAnalysis;
using Crowfoot.Data.Internal;

namespace Crowfoot.Data
{
    /// <summary>
    /// A value for <c>@name</c>, or with no name for the next <c>?</c>, <c>$n</c> or distinct
    /// <c>@name</c>. Its type follows from the value unless one is set.
    /// </summary>
    public sealed class CrowfootParameter : DbParameter
    {
        private string name = "";
        private string sourceColumn = "";
        private DbType? dbType;
        private SpannerType spannerType;

        public CrowfootParameter()
        {
        }

        public CrowfootParameter([AllowNull] string parameterName, [AllowNull] object value)
        {
            ParameterName = parameterName;
            Value = value;
        }

        /// <summary>The name, with or without its <c>@</c>.</summary>
        [AllowNull]
        public override string ParameterName
        {
            get { return name; }
            set { name = value ?? ""; }
        }

        /// <summary>Both null and DBNull are NULL.</summary>
        [AllowNull, MaybeNull]
        public override object Value { get; set; }

        /// <summary>The type to send, or null to go by the value. It and DbType replace each other.</summary>
        [AllowNull, MaybeNull]
        public SpannerType SpannerType
        {
            get
            {
                return spannerType;
            }

            set
            {
                spannerType = value;
                dbType = null;
            }
        }

        public override DbType DbType
        {
            get
            {
                return dbType ?? DbTypes.Of(spannerType ?? ToSpanner.TypeOfSingle(Value));
            }

            set
            {
                spannerType = DbTypes.ToSpanner(value);
                dbType = value;
            }
        }

        public override ParameterDirection Direction
        {
            get
            {
                return ParameterDirection.Input;
            }

            set
            {
                if (value != ParameterDirection.Input)
                {
                    throw new NotSupportedException("Spanner has only input parameters. Use THEN RETURN or RETURNING.");
                }
            }
        }

        public override bool IsNullable { get; set; }

        /// <summary>Kept for frameworks. A value is never cut to it.</summary>
        public override int Size { get; set; }

        /// <summary>Kept for frameworks. A value is never rounded to it.</summary>
        public override byte Precision { get; set; }

        /// <inheritdoc cref="Precision"/>
        public override byte Scale { get; set; }

        [AllowNull]
        public override string SourceColumn
        {
            get { return sourceColumn; }
            set { sourceColumn = value ?? ""; }
        }

        public override bool SourceColumnNullMapping { get; set; }

        public override DataRowVersion SourceVersion { get; set; } = DataRowVersion.Current;

        internal string BareName => Bare(name);

        public override void ResetDbType() => SpannerType = null;

        public override string ToString() => name;

        internal static string Bare(string name) => name.StartsWith("@", StringComparison.Ordinal) ? name.Substring(1) : name;

        /// <summary>A SpannerValue keeps its own type, since frameworks set a DbType without being asked.</summary>
        internal SpannerValue ToValue() =>
            spannerType == null || Value is SpannerValue ? ToSpanner.Infer(Value) : new SpannerValue(spannerType, Value);
    }
}
