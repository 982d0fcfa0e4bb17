using System.Text.Json;

namespace Arena.Formats.Jani;

/// <summary>Gives each variable a slot, and each element of an array too.</summary>
internal sealed class Declarations(Node root, Compiler compiler)
{
    /// <summary>Each step copies all slots.</summary>
    private const int MaxSlots = 100_000;

    /// <summary>The names that the left side of some assignment mentions.</summary>
    private readonly Lazy<HashSet<string>> assigned = new(() => [.. root["automata"].Descendants()
        .Where(node => node.Json.ValueKind == JsonValueKind.Object)
        .SelectMany(node => node.Find("ref")?.Descendants() ?? [])
        .Where(node => node.Json.ValueKind == JsonValueKind.String)
        .Select(node => node.Text)]);

    public List<Variable> Variables { get; } = [];

    /// <summary>Declares the variables of the model or of an automaton, under names that start with a prefix.</summary>
    public void Read(Node owner, Scope scope, string prefix)
    {
        foreach (var node in owner.Items("variables"))
        {
            node.Allow("name", "type", "transient", "initial-value");
            var name = prefix + node["name"].Text;
            var type = node["type"];
            var domain = Domain.Of(Arrays.ElementType(type), compiler, scope);
            var isTransient = node.Find("transient")?.IsTrue ?? false;
            var given = isTransient || Arrays.IsArrayType(type) ? node["initial-value"] : node.Find("initial-value");
            var initial = given is null ? null : domain.Check(
                Arrays.OfType(compiler.Compile(given, scope, Moment.Declaration), type, given), name, given);

            // An array that never changes, such as a map, is kept out of the states.
            if (initial?.Elements is not null && !assigned.Value.Contains(node["name"].Text))
            {
                scope.Declare(node["name"], (_, _) => initial);
                continue;
            }

            Term AddSlot(Term? value, string fullName)
            {
                Variables.Add(new(fullName, Variables.Count, domain)
                {
                    IsTransient = isTransient,
                    InitialValues = value is null ? null : [value.Evaluate([])],
                });
                return Variables.Count <= MaxSlots
                    ? Term.Of(domain.Kind, Variables.Count - 1)
                    : throw node.Error($"there are more than the limit of {MaxSlots} variables and elements");
            }

            var slots = initial is null ? AddSlot(null, name) : Arrays.Map(initial, name, AddSlot);
            scope.Declare(node["name"], slots, Variables);
        }
    }
}
