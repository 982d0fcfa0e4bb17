using Arena.Reporting.Export;
using Parquet.Serialization;

namespace Arena.Reporting.Tests;

internal sealed class ExportTests
{
    private static readonly FakeResults Results = new(("a, \"b\"", "=1+1", [1.5, double.NaN]));

    [Test]
    [SetCulture("de-DE")]
    public void Csv_has_a_row_for_each_run_and_keeps_formulas_as_text()
    {
        using var scratch = new Scratch();
        TidyFile.Write(TidyTable.Runs(Results), scratch.PathOf("runs.csv"));
        var lines = File.ReadAllLines(scratch.PathOf("runs.csv"));
        Assert.That(lines, Has.Length.EqualTo(3));
        Assert.That(lines[0], Does.StartWith(
            "environment,agent,run,status,regret,realized,cost,steps,truncated,stalled,seconds,cause,"
            + "stranded,unfinished,gave_up,free_steps,"));
        Assert.That(
            lines[1], Does.StartWith("\"a, \"\"b\"\"\",'=1+1,0,finished,1.5,0.5,51.5,100,0,0,,,,,0,,,,0.75,0.15,"));
        Assert.That(
            lines[2].TrimEnd(','), Is.EqualTo("\"a, \"\"b\"\"\",'=1+1,1,failed,,,,,,,,action 7 is <illegal>"));
    }

    [Test]
    public void Pandas_reads_the_curves_with_no_options()
    {
        using var scratch = new Scratch();
        TidyFile.Write(TidyTable.Curves(Results), scratch.PathOf("curves.csv"));
        const string Script = "import pandas; t = pandas.read_csv('curves.csv'); "
            + "print(len(t), t.regret.max(), t.diagnostic_rho.count())";
        var read = Command.Run(Needs.Python("pandas"), ["-c", Script], scratch.Root).Expect(0);
        Assert.That(read.Output.Trim(), Is.EqualTo("20 1.5 19"));
    }

    [Test]
    public async Task Parquet_keeps_names_as_they_are_and_has_nulls_for_a_failed_run()
    {
        using var scratch = new Scratch();
        TidyFile.Write(TidyTable.Runs(Results), scratch.PathOf("runs.parquet"));
        using var stream = File.OpenRead(scratch.PathOf("runs.parquet"));
        var rows = (await ParquetSerializer.DeserializeUntypedAsync(stream)).Data;
        Assert.That(rows.Select(row => row["agent"]), Is.All.EqualTo("=1+1"));
        Assert.That(rows.Select(row => row.GetValueOrDefault("regret")), Is.EqualTo(new double?[] { 1.5, null }));
    }

    [Test]
    public void An_unknown_extension_is_refused() => Assert.That(
        () => TidyFile.Write(TidyTable.Runs(Results), "runs.xlsx"),
        Throws.TypeOf<InputException>().With.Message.Contains(".csv or .parquet"));
}
