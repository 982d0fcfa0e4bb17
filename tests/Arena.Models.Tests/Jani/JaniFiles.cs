using System.Text.Json.Nodes;
using Arena.Formats.Jani;

namespace Arena.Models.Tests.Jani;

/// <summary>Small JANI models, and a way to change and read them.</summary>
internal static class JaniFiles
{
    /// <summary>Counts to N by tries, which cost 1 and succeed half the time, or by sure steps, which cost 3.</summary>
    public const string Counter = """
        {"jani-version": 1, "name": "counter", "type": "mdp",
         "constants": [{"name": "N", "type": "int", "value": 2}, {"name": "unused", "type": "real"}],
         "functions": [{"name": "next", "type": "int", "parameters": [{"name": "n", "type": "int"}],
                        "body": {"op": "+", "left": "n", "right": 1}}],
         "variables": [
           {"name": "x", "initial-value": 0,
            "type": {"kind": "bounded", "base": "int", "lower-bound": 0, "upper-bound": "N"}},
           {"name": "cost", "type": "real", "transient": true, "initial-value": 0}],
         "properties": [{"name": "least", "expression": {"op": "filter", "fun": "values", "states": {"op": "initial"},
           "values": {"op": "Emin", "exp": "cost", "accumulate": ["steps"],
                      "reach": {"op": "=", "left": "x", "right": "N"}}}}],
         "automata": [{"name": "a", "initial-locations": ["l"],
           "locations": [{"name": "l", "transient-values": [{"ref": "cost", "value": 10}]}],
           "edges": [
             {"location": "l", "destinations": [
               {"location": "l", "probability": {"exp": {"op": "/", "left": 1, "right": 2}}, "assignments": [
                 {"ref": "x", "value": {"op": "call", "function": "next", "args": ["x"]}},
                 {"ref": "cost", "value": 1}]},
               {"location": "l", "probability": {"exp": 0.5}, "assignments": [{"ref": "cost", "value": 1}]}]},
             {"location": "l", "guard": {"exp": true}, "destinations": [{"location": "l", "assignments": [
               {"ref": "x", "value": {"op": "+", "left": "x", "right": 1}}, {"ref": "cost", "value": 3}]}]}]}],
         "system": {"elements": [{"automaton": "a"}]}}
        """;

    /// <summary>Two coins are tossed together until both show heads: the value is 4.</summary>
    public const string Coins = """
        {"jani-version": 1, "name": "coins", "type": "mdp", "actions": [{"name": "toss"}],
         "variables": [{"name": "tails", "type": "bool", "transient": true, "initial-value": false}],
         "properties": [{"name": "tosses", "expression":
           {"op": "Emin", "exp": 1, "accumulate": ["exit"], "reach": {"op": "¬", "exp": "tails"}}}],
         "automata": [{"name": "coin", "initial-locations": ["t"],
           "locations": [{"name": "h"}, {"name": "t", "transient-values": [{"ref": "tails", "value": true}]}],
           "edges": [
             {"location": "h", "action": "toss", "destinations": [
               {"location": "h", "probability": {"exp": 0.5}}, {"location": "t", "probability": {"exp": 0.5}}]},
             {"location": "t", "action": "toss", "destinations": [
               {"location": "h", "probability": {"exp": 0.5}}, {"location": "t", "probability": {"exp": 0.5}}]}]}],
         "system": {"elements": [{"automaton": "coin"}, {"automaton": "coin"}],
                    "syncs": [{"synchronise": ["toss", "toss"], "result": "toss"}]}}
        """;

    /// <summary>Applies changes of the form "path/to/key=JSON". One without JSON removes the key.</summary>
    public static string Changed(string model, params string[] changes)
    {
        var root = JsonNode.Parse(model)!;
        foreach (var change in changes)
        {
            var sides = change.Split('=', 2);
            var steps = sides[0].Split('/');
            var owner = steps[..^1]
                .Aggregate(root, (node, step) => (int.TryParse(step, out var index) ? node[index] : node[step])!);
            owner.AsObject().Remove(steps[^1]);
            if (sides.Length == 2)
            {
                owner[steps[^1]] = JsonNode.Parse(sides[1].Replace('\'', '"'));
            }
        }

        return root.ToJsonString();
    }

    public static SspModel Read(string text, ModelRequest? request = null)
    {
        using var scratch = new Scratch();
        return ReadFile(scratch.Write("model.jani", text), request ?? new());
    }

    public static SspModel ReadFile(string path, ModelRequest request) =>
        (SspModel)new JaniFormat(new Warnings(), new Progress<string>()).Read(path, request);
}
