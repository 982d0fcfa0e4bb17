using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Arena.Models.Files;

/// <summary>Writes the two native forms, so that reading the file gives the same model.</summary>
internal static class NativeWriter
{
    private const int MaxDenseEntries = 10_000;

    public static void WriteTable(SspModel model, TextWriter writer)
    {
        var problem = model.Problem;
        string[] states = [.. Names(problem.StateCount, model.Labels.State, reserved: "goal"), "goal"];
        var starts = model.Start.GroupBy(start => start.State)
            .ToDictionary(group => group.Key, group => group.Sum(start => start.Probability));
        var weighted = starts.Count > 1 || !starts.ContainsKey(0);
        writer.Write($"state,action,next_state,probability,cost{(weighted ? ",start_probability" : "")}\n");
        for (var state = 0; state < problem.StateCount; state++)
        {
            var actions = Names(problem.ActionCount(state), action => model.Labels.Action(state, action), reserved: "");
            var start = starts.TryGetValue(state, out var weight) ? Number(weight) : "";
            for (var action = 0; action < actions.Length; action++)
            {
                var pair = problem.Pair(state, action);
                for (var k = model.FirstOutcome[pair]; k < model.FirstOutcome[pair + 1]; k++)
                {
                    writer.Write($"{states[state]},{actions[action]},{states[model.Successors[k]]},");
                    writer.Write($"{Number(model.Probabilities[k])},{Number(model.Cost(pair, k))}");
                    writer.Write(weighted ? $",{start}\n" : "\n");
                    start = "";
                }
            }

            // A table must name its goal, even one that nothing reaches.
            if (state == 0 && !model.Successors.Contains(problem.Goal))
            {
                writer.Write($"{states[0]},{actions[0]},goal,0,0{(weighted ? "," : "")}\n");
            }
        }
    }

    /// <summary>Writes JSON, which is YAML too.</summary>
    public static void WriteDocument(PositiveModel model, TextWriter writer)
    {
        var problem = model.Problem;
        var blocks = problem.FirstInput.Zip(problem.FirstInput.Skip(1), (first, next) => (double)(next - first));
        writer.Write($$"""
            {
              "kind": "positive",
              "A": {{Matrix(model.A)}},
              "B": {{Matrix(model.B)}},
              "E": {{Matrix(problem.Limits)}},
              "blocks": {{List(blocks)}},
              "s": {{List(problem.StateCosts)}},
              "r": {{List(problem.InputCosts)}},
              "x0": {{List(model.Start)}}{{(model.Labels.AreGiven ? NamesOf(model) : "")}}
            }

            """);
    }

    private static string NamesOf(PositiveModel model)
    {
        static string Quoted(string name) =>
            $"\"{JsonEncodedText.Encode(name, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";
        static string Line(string key, int count, Func<int, string> label) =>
            $",\n  \"{key}\": [{string.Join(", ", Enumerable.Range(0, count).Select(label).Select(Quoted))}]";
        return Line("stateNames", model.Problem.StateCount, model.Labels.State)
            + Line("inputNames", model.Problem.InputCount, model.Labels.Input)
            + Line("idleNames", model.Problem.StateCount, model.Labels.Idle);
    }

    private static string Matrix(SparseMatrix matrix)
    {
        static string Lines(IEnumerable<string> rows) => $"[\n    {string.Join(",\n    ", rows)}\n  ]";
        return (long)matrix.RowCount * matrix.ColumnCount > MaxDenseEntries
            ? $"{{\"entries\": {Lines(matrix.Entries.Select(e => List([e.Row + 1, e.Column + 1, e.Value])))}}}"
            : Lines(Enumerable.Range(0, matrix.RowCount).Select(row =>
                List(Enumerable.Range(0, matrix.ColumnCount).Select(column => matrix[row, column]))));
    }

    private static string List(IEnumerable<double> values) => $"[{string.Join(", ", values.Select(Number))}]";

    private static string Number(double value) => value.ToString(CultureInfo.InvariantCulture);

    /// <summary>The names as cells, or numbers from 1 if a reader would change or confuse any of them.</summary>
    private static string[] Names(int count, Func<int, string> label, string reserved)
    {
        var (names, seen) = (Enumerable.Range(0, count).Select(label).ToArray(), new HashSet<string> { reserved, "" });
        return names.All(name =>
            seen.Add(Text.Names.Canonical(name)) && name == name.Trim() && !name.Any(char.IsControl))
            ? Array.ConvertAll(names, name =>
                name.AsSpan().ContainsAny(",\"") ? $"\"{name.Replace("\"", "\"\"")}\"" : name)
            : [.. Enumerable.Range(1, count).Select(number => $"{number}")];
    }
}
