using Arena.Reporting;

namespace Arena.Cli.Tests;

internal sealed class ReportCommandTests
{
    private const string Tournament = """
        runs: 4
        episodes: 30
        environments:
          - use: ssp
        agents:
          - {use: q-learning, name: "[red]<b>x</b>"}
          - use: optimal
        """;

    /// <summary>The command is published without the codecs that an export does not use.</summary>
    [Test]
    public void The_published_command_exports_Parquet()
    {
        using var scratch = new Scratch();
        scratch.Arena("run", "paper", "--runs", "2", "--episodes", "5", "--in-process").Expect(0);
        scratch.Arena("export", "results/paper", "runs.parquet").Expect(0);
        Assert.That(File.ReadAllBytes(scratch.PathOf("runs.parquet"))[^4..], Is.EqualTo("PAR1"u8.ToArray()));
    }

    [Test]
    public void The_report_the_export_and_the_library_agree_with_the_run()
    {
        using var scratch = new Scratch();
        var played = scratch.Arena("run", scratch.Write("t.yaml", Tournament), "--out", "out", "--json").Expect(0).Json;
        var mean = played.GetProperty("pairings")[0].GetProperty("regret").GetProperty("mean").GetDouble();
        var page = scratch.PathOf("out", "report.html");
        var first = File.ReadAllText(page);
        File.Delete(page);

        Assert.That(scratch.Arena("report", "out").Expect(0).Output, Does.Contain("[red]<b>x</b>"));
        Assert.That(File.ReadAllText(page), Is.EqualTo(first));

        scratch.Arena("export", "out", "runs.csv").Expect(0);
        var regrets = File.ReadLines(scratch.PathOf("runs.csv")).Skip(1).Take(4)
            .Select(line => double.Parse(line.Split(',')[4], System.Globalization.CultureInfo.InvariantCulture));
        Assert.That(regrets.Average(), Is.EqualTo(mean).Within(1e-9));

        var pairings = TournamentResults.Read(scratch.PathOf("out"));
        Assert.That(pairings.Select(pairing => pairing.Regret?.Mean), Is.EqualTo(new[] { mean, 0 }));
        Assert.That(TournamentResults.WriteReport(scratch.PathOf("out")), Is.EqualTo(page));
    }

    [Test]
    public void The_report_and_the_export_of_an_unfinished_tournament_say_so()
    {
        using var scratch = new Scratch();
        var file = scratch.Write("t.yaml", Tournament);
        scratch.Arena("run", file, "--out", "out", "--shard", "0/2", "--in-process").Expect(0);
        const string Notice = "Unfinished tournament: 4 of 8 runs played";
        Assert.That(scratch.Arena("merge", "out").Expect(1).Output, Does.StartWith(Notice));
        Assert.That(scratch.Arena("report", "out").Expect(0).Output, Does.StartWith(Notice));
        Assert.That(scratch.Arena("report", "out", "--json").Expect(0).Error, Does.Contain(Notice));
        Assert.That(scratch.Arena("export", "out", "runs.csv").Expect(0).Error, Does.Contain(Notice));
        Assert.That(File.ReadLines(scratch.PathOf("runs.csv")).Skip(1), Has.Exactly(4).EndsWith(Notice));
    }

    [Test]
    public void A_folder_with_no_results_is_bad_input()
    {
        using var scratch = new Scratch();
        Assert.That(scratch.Arena("report", "nowhere").Expect(2).Error, Does.Contain("no results"));
    }
}
