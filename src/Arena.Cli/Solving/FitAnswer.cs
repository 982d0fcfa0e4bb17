using System.Text.Json;
using Arena.Cli.Terminal;
using Arena.Reporting.Tables;
using Arena.Tools.Fitting;

namespace Arena.Cli.Solving;

/// <summary>A log's fit as arena fit shows it.</summary>
internal sealed class FitAnswer(LogFit fit, PositiveLabels labels)
{
    /// <summary>About a screenful.</summary>
    private const int MaxRows = 40;

    /// <summary>About a line of an estimate's entries.</summary>
    private const int MaxColumns = 12;

    /// <summary>A larger matrix is written as its entries, as in a plant's file.</summary>
    private const int MaxDenseEntries = 1_000_000;

    private readonly FittedPlant plant = fit.Plant;
    private readonly PositiveProblem problem = fit.Plant.Model.Problem;

    public bool HasSolution => plant.P is not null;

    private int States => problem.StateCount;

    /// <summary>The chosen input of each block has the block's row of E.</summary>
    private SparseMatrix K => new(
        problem.InputCount,
        States,
        problem.Limits.Entries.Where(entry => plant.Gain[entry.Row] > 0)
            .Select(entry => entry with { Row = problem.FirstInput[entry.Row] + plant.Gain[entry.Row] - 1 }));

    public void Print(bool asJson)
    {
        if (asJson)
        {
            Console.WriteLine(JsonSerializer.Serialize(ToJson()));
        }
        else
        {
            PrintText();
        }

        if (fit.Lacking.Count > 0)
        {
            Console.Error.WriteLine("warning: the data do not excite the plant enough, so the gain may be wrong. "
                + $"Log more steps in which these vary on their own: "
                + $"{Format.FirstFew([.. fit.Lacking.OrderBy(column => column < States).Select(NameOf)])}.");
        }

        if (!HasSolution)
        {
            Console.Error.WriteLine("error: no gain stabilises the estimate, so its equation has no solution.");
        }
    }

    private static object JsonOf(SparseMatrix matrix) => (long)matrix.RowCount * matrix.ColumnCount > MaxDenseEntries
        ? new { entries = matrix.Entries.Select(entry => new[] { entry.Row + 1, entry.Column + 1, entry.Value }) }
        : Enumerable.Range(0, matrix.RowCount).Select(row =>
            Enumerable.Range(0, matrix.ColumnCount).Select(column => matrix[row, column]));

    /// <summary>The log's name for a column of [A B].</summary>
    private string NameOf(int column) => column < States ? $"x{column + 1}" : $"u{column - States + 1}";

    private object ToJson() => new
    {
        steps = fit.Steps,
        A = JsonOf(plant.Model.A),
        B = JsonOf(plant.Model.B),
        c = plant.Constant,
        K = HasSolution ? JsonOf(K) : null,
        gain = HasSolution ? plant.Gain : null,
        p = plant.P,
        q = plant.Q,
        confidence = fit.Confidence,
        excited = fit.Lacking.Count == 0,
        lackingStates = fit.Lacking.Where(column => column < States).Select(NameOf),
        lackingInputs = fit.Lacking.Where(column => column >= States).Select(NameOf),
    };

    private void PrintText()
    {
        var verdict = fit.Lacking.Count == 0 ? "excite" : "do not excite";
        Console.WriteLine($"The log's {Format.Count(fit.Steps, "step")} {verdict} the plant enough.");
        if (plant is { P: { } p, Q: { } q })
        {
            var first = problem.FirstInput;
            TextTable.Print(Table.Of(
                title: "",
                Enumerable.Range(0, States).Take(MaxRows),
                (Column.Words("state"), labels.State),
                (Column.Numbers("p"), i => $"{p[i]:G5}"),
                (Column.Words("gain"),
                    i => plant.Gain[i] == 0 ? labels.Idle(i) : labels.Input(first[i] + plant.Gain[i] - 1)),
                (Column.Numbers("sure"), i => fit.Confidence[i] is { } share ? Format.Percent(share) : "unknown"),
                (Column.Words("q of its inputs"), i => string.Join(
                    "  ", q[(States + first[i])..(States + first[i + 1])].Take(MaxColumns)
                        .Select(value => $"{value:G4}")))));
        }

        if (States + problem.InputCount > MaxColumns)
        {
            Console.WriteLine("--json shows K, the estimate and all states.");
            return;
        }

        double Entry(int row, int column) =>
            column < States ? plant.Model.A[row, column] : plant.Model.B[row, column - States];
        TextTable.Print(Table.Of(
            title: "The estimate of [A B]",
            Enumerable.Range(0, States),
            [
                (Column.Words("next"), NameOf),
                .. Enumerable.Range(0, States + problem.InputCount).Select(column =>
                    (Column.Numbers(NameOf(column)), (Func<int, string>)(row => $"{Entry(row, column):0.0000}"))),
                (Column.Numbers("constant"), row => $"{plant.Constant?[row]:G4}"),
            ]));
    }
}
