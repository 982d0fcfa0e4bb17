using System.Text.Json.Nodes;
using CsCheck;

namespace Arena.Models.Tests.Jani;

public sealed class JaniMutationTests
{
    private const int Cases = 1500;

    private static readonly string[] Oddities =
        ["null", "[]", "{}", "true", "-1", "0", "0.5", "1e300", "1e999", "9007199254740993", "\"\"", "\"dtmc\""];

    private static readonly Gen<string> Models = Gen.Bool.Select(first => first ? JaniFiles.Counter : JaniFiles.Coins);

    [Test]
    public void A_file_with_a_value_removed_or_replaced_is_read_or_refused()
    {
        var read = 0;
        var files = Gen.Select(Models, Gen.Int[0, 9999], Gen.Int[0, 9999], Gen.Int[0, 2], Mutated);
        files.ForAll(Cases, text => read += IsRead(text) ? 1 : 0);
        Assert.That(read, Is.InRange(Cases / 50, Cases / 2));
    }

    [Test]
    public void A_file_with_a_character_replaced_is_read_or_refused() =>
        Gen.Select(Models, Gen.Int[0, 9999], Gen.Char["\"\\{}[],:-.09ex \0"], Replaced)
            .ForAll(Cases, text => IsRead(text));

    private static string Replaced(string model, int place, char character) =>
        model.Remove(place % model.Length, 1).Insert(place % model.Length, character.ToString());

    private static string Mutated(string model, int place, int source, int way)
    {
        var root = JsonNode.Parse(model)!;
        var nodes = Descendants(root).ToArray();
        var target = nodes[place % nodes.Length];
        if (way == 0)
        {
            (target.Parent as JsonObject)?.Remove(target.GetPropertyName());
            (target.Parent as JsonArray)?.Remove(target);
        }
        else
        {
            var oddity = JsonNode.Parse(Oddities[source % Oddities.Length]);
            target.ReplaceWith(way == 1 ? oddity : nodes[source % nodes.Length].DeepClone());
        }

        return root.ToJsonString();
    }

    private static IEnumerable<JsonNode> Descendants(JsonNode node)
    {
        var children = (node as JsonObject)?.Select(member => member.Value) ?? node as JsonArray ?? [];
        return children.OfType<JsonNode>().SelectMany(child => Descendants(child).Prepend(child));
    }

    private static bool IsRead(string text)
    {
        try
        {
            JaniFiles.Read(text);
            return true;
        }
        catch (InputException error)
        {
            Assert.That(error.Message, Does.Contain("model.jani"));
            return false;
        }
    }
}
