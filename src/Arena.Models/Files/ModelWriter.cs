using System.Globalization;
using nietras.SeparatedValues;

namespace Arena.Models;

/// <summary>Writes models in their native forms.</summary>
public static class ModelWriter
{
    /// <summary>Writes a table. Several starts become a free first step from one more state.</summary>
    public static void Write(SspModel model, TextWriter text)
    {
        using var table = new Sep(',').Writer(options => options with { Escape = true }).To(text, leaveOpen: true);
        var (problem, taken) = (model.Problem, new HashSet<string> { "goal" });
        string Unique(string name) => taken.Add(name) ? name : Unique(name + "'");
        string[] names = [.. Enumerable.Range(0, problem.StateCount).Select(state => Unique(model.Labels.State(state))), "goal"];
        void Row(string state, string action, int next, double probability, double cost)
        {
            using var row = table.NewRow();
            row["state"].Set(state);
            row["action"].Set(action);
            row["next_state"].Set(names[next]);
            row["probability"].Format(probability);
            row["cost"].Format(cost);
        }

        var entry = Unique("start");
        foreach (var (state, probability) in model.Start.Length > 1 ? model.Start : [])
        {
            Row(entry, "begin", state, probability, 0);
        }

        foreach (var state in Enumerable.Range(0, problem.StateCount).OrderBy(state => state != model.Start[0].State))
        {
            taken.Clear();
            for (var action = 0; action < problem.ActionCount(state); action++)
            {
                var (pair, name) = (problem.Pair(state, action), Unique(model.Labels.Action(state, action)));
                for (var k = model.FirstOutcome[pair]; k < model.FirstOutcome[pair + 1]; k++)
                {
                    Row(names[state], name, model.Successors[k], model.Probabilities[k], model.Cost(pair, k));
                }
            }
        }
    }

    /// <summary>Writes JSON, which is YAML too, with a line for each row of a matrix.</summary>
    public static void Write(PositiveModel model, TextWriter text)
    {
        static string Vector(IEnumerable<double> values) => $"[{string.Join(", ", values.Select(value => value.ToString(CultureInfo.InvariantCulture)))}]";
        var problem = model.Problem;
        if ((long)problem.StateCount * ((2L * problem.StateCount) + problem.InputCount) > 45_000_000)
        {
            throw new InputException($"with {problem.StateCount} states the dense matrices would be too large to read again.");
        }

        text.Write("{\n  \"kind\": \"positive\",\n");
        foreach (var (key, matrix) in new[] { ("A", model.A), ("B", model.B), ("E", problem.Limits) })
        {
            var rows = Enumerable.Range(0, matrix.RowCount).Select(i => Vector(Enumerable.Range(0, matrix.ColumnCount).Select(j => matrix[i, j])));
            text.Write($"  \"{key}\": [\n    {string.Join(",\n    ", rows)}\n  ],\n");
        }

        text.Write($"  \"blocks\": {Vector(problem.FirstInput.Zip(problem.FirstInput.Skip(1), (first, next) => (double)(next - first)))},\n");
        text.Write($"  \"s\": {Vector(problem.StateCosts)},\n  \"r\": {Vector(problem.InputCosts)},\n  \"x0\": {Vector(model.Start)}\n}}\n");
    }
}
