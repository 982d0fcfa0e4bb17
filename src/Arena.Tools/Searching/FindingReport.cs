using System.Text.Json.Nodes;
using Arena.Reporting.Figures;
using Arena.Reporting.Tables;

namespace Arena.Tools.Searching;

/// <summary>A search's finding in words, as JSON, and as the files that repeat and show it.</summary>
internal sealed class FindingReport(Finding finding, string agent)
{
    private static readonly string[] ModelFiles = ["worst.csv", "twin.csv"];

    public bool IsFound => finding.Fault != Fault.None || finding.IsEstablished;

    public string Verdict => finding.Fault switch
    {
        Fault.Fails => $"{agent} fails on this model: {Cause}",
        Fault.NeverArrives => $"{agent} never reaches the goal in a whole run on this model.",
        _ when double.IsNaN(finding.Ratio.Mean) =>
            "Nothing was found: no rival finished the runs that were to confirm it.",
        _ when IsFound => $"{agent} pays {Times} on this model and its twin together.{OfFloor}",
        _ => $"Nothing was found. On the worst model that was tried and its twin, {agent} pays {Times}."
            + (finding.Ratio.Low > 1
                ? $" That is not established, as {Format.Count(finding.Sample.Runs, "run")} of the rival could have "
                    + "missed a rare costly one. A larger --runs may settle it."
                : ""),
    };

    private string Times => $"{Format.Number(finding.Ratio.Mean)} times the regret of {finding.Rivals[0][0].Name} "
        + $"(95% interval {Format.Range(finding.Ratio)})";

    private string OfFloor => finding.Floor is { } floor
        ? $" That rival pays next to nothing, which counts as {Format.Number(floor)}."
        : "";

    private string? Cause => finding.Fault == Fault.Fails ? finding.Parts[0].Agent!.Pairing.Failures[0].Cause : null;

    private IEnumerable<Score[]> Entrants => finding.Rivals.Prepend(finding.Agent).OfType<Score[]>();

    public Table Regrets() => Table.Of(
        $"Mean regret in {Format.Count(finding.Sample.Runs, "run")}",
        Entrants,
        (Column.Words("Agent"), scores => scores[0].Name),
        (Column.Numbers("On the model"), scores => RegretOf(scores[0])),
        (Column.Numbers("On its twin"), scores => string.Concat(scores.Skip(1).Select(RegretOf))),
        (Column.Numbers("Arrived"), scores => Format.Percent(scores.Average(score => score.Pairing.Arrived))));

    public JsonObject Json()
    {
        static JsonNode? Number(double value) => double.IsFinite(value) ? value : null;
        return new()
        {
            ["found"] = IsFound,
            ["fault"] =
                finding.Fault switch { Fault.Fails => "fails", Fault.NeverArrives => "never arrives", _ => null },
            ["cause"] = Cause,
            ["agent"] = agent,
            ["rival"] = finding.Rivals.FirstOrDefault()?[0].Name,
            ["ratio"] = Number(finding.Ratio.Mean),
            ["low"] = Number(finding.Ratio.Low),
            ["high"] = Number(finding.Ratio.High),
            ["floor"] = finding.Floor,
            ["runs"] = finding.Sample.Runs,
            ["regrets"] = new JsonObject(Entrants.Select(scores => KeyValuePair.Create<string, JsonNode?>(
                scores[0].Name, new JsonArray([.. scores.Select(score => Number(score.Pairing.Regret.Mean))])))),
        };
    }

    /// <summary>Writes the files into the search's folder, and returns their names.</summary>
    public List<string> Write(SearchTournaments tournaments)
    {
        string PathOf(string name) => Path.Combine(tournaments.Folder, name);
        File.Delete(PathOf(ModelFiles[1]));
        var models = finding.Parts.Zip(ModelFiles, (part, file) => (part.Model, File: file)).ToList();
        models.ForEach(model => File.WriteAllText(PathOf(model.File), model.Model.Csv));
        File.WriteAllText(PathOf("worst.yaml"), tournaments.Yaml(models, finding.Sample));
        var drawing = FindingFigure.Of(finding, Verdict.Split('\n')[0]);
        File.WriteAllText(PathOf("worst.svg"), Svg.Of(drawing));
        File.WriteAllBytes(PathOf("worst.pdf"), Pdf.Of(drawing));
        return [.. models.Select(model => model.File), "worst.yaml", "worst.svg", "worst.pdf"];
    }

    private static string RegretOf(Score score) => Format.Number(score.Pairing.Regret.Mean);
}
