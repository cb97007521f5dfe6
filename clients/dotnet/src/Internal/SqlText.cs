namespace Crowfoot.Data.Internal
{
    /// <summary>The most that a request may have done if its reply never comes.</summary>
    internal enum Effect
    {
        /// <summary>It commits nothing.</summary>
        None,

        /// <summary>It commits only if no transaction is open.</summary>
        Write,

        /// <summary>It may commit, or end the open transaction.</summary>
        Any,
    }

    /// <summary>
    /// Tells from a statement's first word what a lost reply may hide. It never decides how a
    /// statement runs, and whatever it does not recognize counts as <see cref="Effect.Any"/>.
    /// </summary>
    internal static class SqlText
    {
        public static Effect EffectOf(string sql)
        {
            switch (FirstWord(sql).ToUpperInvariant())
            {
                case "SELECT":
                case "WITH":
                case "GRAPH":
                case "SHOW":
                    return Effect.None;
                case "INSERT":
                case "UPDATE":
                case "DELETE":
                case "SET":
                    return Effect.Write;
                default:
                    return Effect.Any;
            }
        }

        private static string FirstWord(string sql)
        {
            int start = 0;
            while (start < sql.Length && !char.IsLetter(sql[start]))
            {
                start = SkipFiller(sql, start);
            }
            int end = start;
            while (end < sql.Length && char.IsLetter(sql[end]))
            {
                end++;
            }
            return sql.Substring(start, end - start);
        }

        /// <summary>Steps over a space, bracket, comment or hint. In doubt, it steps to the end.</summary>
        private static int SkipFiller(string sql, int at)
        {
            if (char.IsWhiteSpace(sql[at]) || sql[at] == '(')
            {
                return at + 1;
            }
            if (Has(sql, at, "--") || sql[at] == '#')
            {
                return SkipPast(sql, at + 1, "\n");
            }
            if (Has(sql, at, "/*"))
            {
                return SkipPast(sql, at + 2, "*/", "/*");
            }
            return Has(sql, at, "@{") ? SkipPast(sql, at + 2, "}", "'", "\"", "`", "/*", "--", "#") : sql.Length;
        }

        /// <summary>Finds the closing text, unless one of the doubts, which may hide or move it, comes first.</summary>
        private static int SkipPast(string sql, int from, string closing, params string[] doubts)
        {
            for (int at = from; at < sql.Length; at++)
            {
                if (Has(sql, at, closing))
                {
                    return at + closing.Length;
                }
                if (sql[at] == '\r' && !Has(sql, at, "\r\n"))
                {
                    // A lone CR may or may not end a comment.
                    return sql.Length;
                }
                foreach (string doubt in doubts)
                {
                    if (Has(sql, at, doubt))
                    {
                        return sql.Length;
                    }
                }
            }
            return sql.Length;
        }

        private static bool Has(string sql, int at, string text) => string.CompareOrdinal(sql, at, text, 0, text.Length) == 0;
    }
}
