using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using Arena.Cli.Solving;
using Arena.Cli.Terminal;
using Arena.Hosting;
using Arena.Models;
using Arena.Reporting.Tables;

namespace Arena.Cli.Commands;

internal static class SolveCommand
{
    /// <summary>About a screenful.</summary>
    private const int MaxRows = 40;

    /// <summary>About a line of values of q.</summary>
    private const int MaxActions = 12;

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    private static readonly Dictionary<string, SolveMethod> Methods = new()
    {
        ["vi"] = SolveMethod.ValueIteration,
        ["qvi"] = SolveMethod.QIteration,
        ["pi"] = SolveMethod.PolicyIteration,
        ["lp"] = SolveMethod.LinearProgram,
    };

    public static Command Create()
    {
        var command = new Command("solve", "Finds a model's optimal values and policy.");
        var arguments = new ModelArguments(command);
        var method = new Option<string>("--method")
        {
            Description = "Policy iteration, or first iteration on values or on q, or a linear program.",
            DefaultValueFactory = _ => "pi",
        }.AcceptOnlyFromAmong([.. Methods.Keys]);
        command.Add(method);
        var json = command.Flag<bool>("--json", "Prints the whole solution as JSON.");
        command.SetAction(parsed => arguments.Use(parsed, (model, host) =>
        {
            var options = new SolveOptions
            {
                Method = Methods[parsed.GetValue(method)!],
                LinearSolver = host.LinearSolverFor(new UsedInputs()),
            };
            var answer = SolveAnswer.Of(model, options);
            Qualify(answer);
            if (json(parsed))
            {
                Console.WriteLine(JsonSerializer.Serialize(answer, Json));
            }
            else
            {
                Print(answer);
            }
        }));
        return command;
    }

    private static void Qualify(SolveAnswer answer)
    {
        if (double.IsInfinity(answer.StartValue))
        {
            Console.Error.WriteLine($"The value is infinite: {answer.ReasonIfInfinite}.");
        }
        else if (answer.ErrorBound > 1e-6)
        {
            Console.Error.WriteLine(
                "warning: the values are not certified to 1e-6. Episodes are so long that the last digits of the "
                + "model's numbers, or of the arithmetic, can change them.");
        }
    }

    /// <summary>The bound covers the rounding of the value that is shown, and is itself rounded up.</summary>
    private static string Accuracy(SolveAnswer answer)
    {
        var shown = double.Parse($"{answer.StartValue:G10}", CultureInfo.InvariantCulture);
        var bound = answer.ErrorBound + (shown == answer.StartValue ? 0 : Math.Abs((shown / answer.StartValue) - 1));
        var unit = Math.Pow(10, Math.Floor(Math.Log10(bound)) - 1);
        return double.IsFinite(bound)
            ? $"relative error at most {Math.Ceiling(bound / unit) * unit:0.0e0}"
            : "no bound on the error could be proved";
    }

    private static void Print(SolveAnswer answer)
    {
        Console.WriteLine($"Start value {answer.StartValue:G10} ({Accuracy(answer)})");
        if (answer.Theory is { } theory)
        {
            Console.WriteLine(
                $"Assumption 1 holds. Assumption 2 {(theory.Assumption2 ? "holds" : "fails")}. "
                + $"The least beta is {theory.Beta:G6}.");
        }

        TextTable.Print(Table.Of(
            title: "",
            answer.States.Take(MaxRows),
            (Column.Words("state"), row => row.State),
            (Column.Numbers("value"), row => $"{row.Value:G8}"),
            (Column.Words("action"), row => row.Action),
            (Column.Words("q"), row => Shown(row.Q))));
        if (answer.States.Length > MaxRows || answer.States.Any(row => row.Q.Length > MaxActions))
        {
            Console.WriteLine($"--json shows all {answer.States.Length} states, with all their actions.");
        }
    }

    private static string Shown(double[] q) =>
        string.Join("  ", q.Take(MaxActions).Select(value => $"{value:G6}")) + (q.Length > MaxActions ? "  ..." : "");
}
