using Arena.Engine;
using Arena.Reporting.Tables;
using Arena.Results;
using Arena.Tournaments.Replaying;

namespace Arena.Cli.Replaying;

/// <summary>Prints a replay as a table. Rows come in pages, so that columns can be aligned in bounded memory.</summary>
internal sealed class ReplayText(StoredRun stored, bool isDefaultRun) : IReplayView
{
    /// <summary>Of a longer vector, the rest is only counted, so that a row stays a line.</summary>
    private const int MaxEntries = 8;

    private readonly List<TracedStep> page = [];
    private bool hasChanged;
    private bool hasSteps;

    public void Begin(IReadOnlyList<string> changes)
    {
        var why = !isDefaultRun ? ""
            : stored.Result.Status == RunStatus.Finished ? ", the costliest that is stored"
            : ", the first that failed";
        Say($"Run {stored.Result.Run} of {stored.Pairing.Agent} on {stored.Pairing.Environment}{why}.");
        if (stored.Environment.Varied is [_, ..] varied)
        {
            Say($"Runs vary in {Format.Listed(varied)}. Names, order and costs below are the environment's own.");
        }

        hasChanged = changes.Count > 0;
        if (hasChanged)
        {
            Say($"This may not be the stored run. Since it was played, {string.Join("; ", changes)}.");
        }
    }

    public void Show(TracedStep step)
    {
        hasSteps = true;
        page.Add(step);
        if (page.Count == StepWindow.DefaultLimit)
        {
            PrintPage();
        }
    }

    public void End(RunResult replayed, bool hasLeftOut)
    {
        PrintPage();
        Console.WriteLine();
        if (!hasSteps)
        {
            Say("There is no step to show.");
        }

        if (hasLeftOut)
        {
            Say("There are more steps. Choose some with --episodes or --mistakes, or show all with --limit 0.");
        }

        Say($"Replayed: {Totals(replayed)}");
        if (replayed[Measure.Unfinished] is not (0 or double.NaN))
        {
            var omission = stored.ChargeNotStored(replayed) != 0 ? " The stored run was not charged for them." : "";
            Say($"Of that, {Format.Text(replayed[Measure.Unfinished], "G10")} is for finishing "
                + $"{Format.Count(replayed[Measure.Stranded], "cut episode")} at random.{omission}");
        }

        if (!stored.Matches(replayed))
        {
            Say($"Stored:   {Totals(stored.Result)}");
            Say("This is NOT the stored run." + (hasChanged ? "" : " No change was found, so the agent or the "
                + "environment may depend on a clock, an unseeded generator, an earlier run or an unrecorded file."));
        }
        else
        {
            Say(hasChanged ? "The stored run ended the same, despite the changes." : "The stored run ended the same.");
        }
    }

    private static void Say(string line) => Console.WriteLine(Format.OneLine(line));

    private static string Vector(double[]? entries)
    {
        if (entries is null)
        {
            return "";
        }

        var shown = string.Join(' ', entries.Take(MaxEntries).Select(Format.Number));
        return entries.Length > MaxEntries ? $"[{shown} and {entries.Length - MaxEntries} more]" : $"[{shown}]";
    }

    private string Totals(RunResult run) => run.Status != RunStatus.Finished
        ? $"failed, {StoredRun.FaultOf(run)}"
        : $"{Format.Count(run.Steps, "step")}, cost {Format.Text(run.Cost, "G10")}"
            + (stored.HasModel ? $", regret {Format.Text(run.Regret, "G10")}." : ", no model.");

    private void PrintPage()
    {
        if (page.Count == 0)
        {
            return;
        }

        Terminal.TextTable.Print(Table.Of(
            "",
            page,
            (Column.Numbers("Episode"), step => $"{step.Episode}"),
            (Column.Numbers("Step"), step => $"{step.Step}"),
            (Column.Words("State"), step => step.State ?? ""),
            (Column.Words("Action"), step => step.Action ?? ""),
            (Column.Words("x"), step => Vector(step.X)),
            (Column.Words("u"), step => Vector(step.U)),
            (Column.Numbers("Cost"), step => Format.Number(step.Cost)),
            (Column.Words("Optimal"), step => step.OptimalAction ?? Vector(step.OptimalU)),
            (Column.Numbers("Regret"), step => step.Regret is { } regret ? Format.Number(regret) : ""),
            (Column.Words("End"), step => step.End ?? "")));
        page.Clear();
    }
}
