using System.Globalization;
using nietras.SeparatedValues;
using Parquet;
using Parquet.Schema;

namespace Arena.Reporting.Export;

/// <summary>Writes CSV or Parquet. Each has its own method, so that only the library in use is loaded.</summary>
internal static class TidyFile
{
    private const int RowsPerGroup = 100_000;

    public static void Write(TidyTable table, string path)
    {
        Action<TidyTable, Stream> write = Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".csv" => WriteCsv,
            ".parquet" => (rows, stream) => WriteParquet(rows, stream).GetAwaiter().GetResult(),
            _ => throw new InputException($"Cannot export to \"{path}\": the name must end in .csv or .parquet."),
        };

        // A file that is there stays whole until the new one is complete.
        var draft = $"{path}.{Path.GetRandomFileName()}";
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            using (var stream = File.Create(draft))
            {
                write(table, stream);
            }

            File.Move(draft, path, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"Cannot write {path}: {error.Message}");
        }
        finally
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }
        }
    }

    private static void WriteCsv(TidyTable table, Stream stream)
    {
        using var text = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        using var csv = Sep.New(',').Writer(options => options with { Escape = true }).To(text, leaveOpen: true);
        csv.Header.Add(table.Columns.Select(column => column.Name).ToArray());
        foreach (var cells in table.Rows)
        {
            using var row = csv.NewRow();
            for (var i = 0; i < cells.Length; i++)
            {
                // A spreadsheet would run text that starts like a formula; an apostrophe keeps it text.
                row[i].Set(cells[i] is string and ['=' or '+' or '-' or '@' or '\t' or '\r', ..]
                    ? $"'{cells[i]}"
                    : Convert.ToString(cells[i], CultureInfo.InvariantCulture));
            }
        }
    }

    private static async Task WriteParquet(TidyTable table, Stream stream)
    {
        DataField[] fields =
            [.. table.Columns.Select(column => new DataField(column.Name, column.Type, isNullable: true))];
        await using var writer =
            await ParquetWriter.CreateAsync(new ParquetSchema(fields), stream).ConfigureAwait(false);
        foreach (var rows in table.Rows.Chunk(RowsPerGroup))
        {
            using var group = writer.CreateRowGroup();
            for (var i = 0; i < fields.Length; i++)
            {
                var (type, cells) = (table.Columns[i].Type, rows.Select(row => row[i]));
                var written = type == typeof(string) ? group.WriteAsync(fields[i], cells.Cast<string>().ToArray())
                    : type == typeof(long) ? group.WriteAsync<long>(fields[i], cells.Cast<long?>().ToArray())
                    : group.WriteAsync<double>(fields[i], cells.Cast<double?>().ToArray());
                await written.ConfigureAwait(false);
            }
        }
    }
}
