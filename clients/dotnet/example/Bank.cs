using System;
using System.Collections.Generic;
using System.Threading.Tasks;
using Crowfoot.Data;

/// <summary>Opens two accounts, moves money between them, and prints the balances.</summary>
internal static class Bank
{
    private const int MaxAttempts = 5;

    private static int Main(string[] args)
    {
        if (args.Length != 1)
        {
            Console.Error.WriteLine("Usage: Bank CONNECTION_STRING (of a GoogleSQL database)");
            return 2;
        }
        Run(args[0]).GetAwaiter().GetResult();
        return 0;
    }

    private static async Task Run(string connectionString)
    {
        using (var connection = new CrowfootConnection(connectionString))
        {
            await connection.OpenAsync();
            await OpenAccounts(connection);
            await Transfer(connection, 1, 2, 12.5m);

            var query = new CrowfootCommand("SELECT owner, balance FROM account WHERE balance > @least ORDER BY id", connection);
            query.Parameters.AddWithValue("least", 0m);
            using (var reader = await query.ExecuteReaderAsync())
            {
                while (await reader.ReadAsync())
                {
                    Console.WriteLine($"{reader.GetString(0)} has {reader.GetFieldValue<SpannerNumeric>(1)}");
                }
            }
        }
    }

    private static async Task OpenAccounts(CrowfootConnection connection)
    {
        await new CrowfootCommand(
            "CREATE TABLE IF NOT EXISTS account (id INT64, owner STRING(MAX), balance NUMERIC) PRIMARY KEY (id)",
            connection).ExecuteNonQueryAsync();

        await connection.WriteAsync(new[]
        {
            Mutation.InsertOrUpdate("account", new Dictionary<string, object> { ["id"] = 1, ["owner"] = "checking", ["balance"] = 100m }),
            Mutation.InsertOrUpdate("account", new Dictionary<string, object> { ["id"] = 2, ["owner"] = "savings", ["balance"] = 0m }),
        });
    }

    private static async Task Transfer(CrowfootConnection connection, long from, long to, decimal amount)
    {
        var batch = new CrowfootBatch(connection);
        batch.Add("UPDATE account SET balance = balance - ? WHERE id = ?").Parameters.AddValues(amount, from);
        batch.Add("UPDATE account SET balance = balance + ? WHERE id = ?").Parameters.AddValues(amount, to);
        for (int attempt = 1; ; attempt++)
        {
            try
            {
                using (CrowfootTransaction transaction = connection.BeginTransaction())
                {
                    await batch.ExecuteAsync();
                    await transaction.CommitAsync();
                    return;
                }
            }
            catch (CrowfootException e) when (e.Code == SpannerErrorCode.Aborted && attempt < MaxAttempts)
            {
                // Nothing was committed, so it is safe to run the transaction again.
            }
        }
    }
}
