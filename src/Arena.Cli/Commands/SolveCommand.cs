using System.CommandLine;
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
    private const int MostRows = 40;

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
            Description = "How to solve.",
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
                "warning: this is the exact cost of the policy shown, but it is not certified as optimal to 1e-6.");
        }
    }

    private static void Print(SolveAnswer answer)
    {
        Console.WriteLine($"Start value {answer.StartValue:G10} (relative error at most {answer.ErrorBound:0.0e0})");
        if (answer.Theory is { } theory)
        {
            Console.WriteLine(
                $"Assumption 1 holds. Assumption 2 {(theory.Assumption2 ? "holds" : "fails")}. "
                + $"The least beta is {theory.Beta:G6}.");
        }

        TextTable.Print(Table.Of(
            title: "",
            answer.States.Take(MostRows),
            (Column.Words("state"), row => row.State),
            (Column.Numbers("value"), row => $"{row.Value:G8}"),
            (Column.Words("action"), row => row.Action),
            (Column.Words("q"), row => string.Join("  ", row.Q.Select(q => $"{q:G6}")))));
        if (answer.States.Length > MostRows)
        {
            Console.WriteLine($"--json shows all {answer.States.Length} states.");
        }
    }
}
