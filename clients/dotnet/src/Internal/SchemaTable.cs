using System;
using System.Data;
using System.Data.Common;
using System.Globalization;

namespace Crowfoot.Data.Internal
{
    /// <summary>Describes columns to DataTable and its kin. Spanner tells only their names and types.</summary>
    internal static class SchemaTable
    {
        public static DataTable Of(SpannerField[] columns)
        {
            var table = new DataTable("SchemaTable") { Locale = CultureInfo.InvariantCulture };
            table.Columns.Add(SchemaTableColumn.ColumnName, typeof(string));
            table.Columns.Add(SchemaTableColumn.ColumnOrdinal, typeof(int));
            table.Columns.Add(SchemaTableColumn.ColumnSize, typeof(int));
            table.Columns.Add(SchemaTableColumn.DataType, typeof(Type));
            table.Columns.Add(SchemaTableOptionalColumn.ProviderSpecificDataType, typeof(Type));
            table.Columns.Add("DataTypeName", typeof(string));
            table.Columns.Add(SchemaTableColumn.AllowDBNull, typeof(bool));
            table.Columns.Add(SchemaTableColumn.NumericPrecision, typeof(int));
            table.Columns.Add(SchemaTableColumn.NumericScale, typeof(int));
            for (int i = 0; i < columns.Length; i++)
            {
                SpannerType type = columns[i].Type;
                Type exact = FromSpanner.ClrType(type, exact: true);
                table.Rows.Add(columns[i].Name, i, -1, FromSpanner.ClrType(type), exact, type.ToString(), true);
            }
            return table;
        }
    }
}
