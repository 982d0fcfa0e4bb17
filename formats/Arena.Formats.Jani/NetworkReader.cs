using System.Text.Json;
using static System.FormattableString;

namespace Arena.Formats.Jani;

/// <summary>Compiles a model as the specification at https://jani-spec.org describes it.</summary>
internal sealed class NetworkReader(Node root, Action<string> warn)
{
    /// <summary>A step recurses once for each automaton, and this many fit on the stack.</summary>
    private const int MaxAutomata = 1000;

    private readonly Compiler compiler = new();
    private readonly Scope global = new(null) { Functions = root.Named("functions") };
    private readonly OrderedDictionary<string, Node> actions = root.Named("actions");
    private readonly List<Move> moves = [];
    private readonly Dictionary<(string Automaton, string? Action), int> ports = [];
    private int edges;

    private Declarations Declared => field ??= new(root, compiler);

    public Network Read(Query query, IReadOnlyList<string> constants)
    {
        Constants.Declare(root, constants, compiler, global);
        Declared.Read(root, global, "");
        var instances = DeclareAutomata();
        foreach (var sync in root["system"].Items("syncs"))
        {
            AddSynchronisation(sync, instances);
        }

        Automaton[] automata = [.. instances.Select(ReadEdges)];
        var restriction = compiler.Condition(root.Find("restrict-initial"), global);
        Variable[] variables = [.. Declared.Variables];
        var ofProperty = new Scope(global)
        {
            Predicates = StatePredicates.Of(variables, automata, [.. moves], restriction),
        };
        return new Network(variables, automata, [.. moves], restriction, ReadObjective(query, ofProperty));
    }

    private static int LocationOf(Node name, OrderedDictionary<string, Node> locations) =>
        locations.IndexOf(name.Text) is >= 0 and var index
            ? index
            : throw name.Error($"the location \"{name.Text}\" is not declared");

    private Objective ReadObjective(Query query, Scope scope)
    {
        if (query.IgnoresBounds)
        {
            warn("the property's bounds are ignored, so its target counts whenever it is reached");
        }

        if (query.Accumulate.Contains("time"))
        {
            warn("no time passes in a discrete model, so accumulating \"time\" adds nothing");
        }

        var exit = query.Reward is null ? Term.Of(Kind.Int, 1) : Reward("exit", Moment.State);
        var onward = query.Onward is null ? null : Holds(query.Onward);
        return new Objective(Holds(query.Goal), onward, exit, Reward("steps", Moment.Step), query.Place);

        Term Holds(Node node) => compiler.Compile(node, scope, Moment.State).AsBool(node);

        Term? Reward(string when, Moment moment) => query.Reward is { } node && query.Accumulate.Contains(when)
            ? compiler.Compile(node, scope, moment).AsNumber(node)
            : null;
    }

    /// <summary>
    /// An automaton's restriction has no effect on global variables, so its parts that name nothing local are left out.
    /// </summary>
    private Term[] ReadRestrictions(Instance instance)
    {
        if (instance.Node.Find("restrict-initial") is not { } holder)
        {
            return [];
        }

        static IEnumerable<Node> Conjuncts(Node node) =>
            node.Operator == "∧" ? Conjuncts(node["left"]).Concat(Conjuncts(node["right"])) : [node];
        holder.Allow("exp");
        var locals = instance.Node.Named("variables").Keys.Concat(instance.Scope.Functions.Keys).ToHashSet();
        bool IsLocal(Node node) => node.Json.ValueKind == JsonValueKind.String && locals.Contains(node.Text);
        var parts = Conjuncts(holder["exp"])
            .Select(node => (Node: node, Term: compiler.Compile(node, instance.Scope, Moment.State).AsBool(node)))
            .ToLookup(part => part.Term.Constant is not null || part.Node.Descendants().Any(IsLocal),
                part => part.Term);
        if (parts[false].Any())
        {
            warn($"the restrict-initial of {instance.Location.Name} has no effect on global variables");
        }

        return [.. parts[true]];
    }

    private List<Instance> DeclareAutomata()
    {
        root["system"].Allow("elements", "syncs");
        var automata = root.Named("automata");
        var elements = root["system"]["elements"].Items();
        if (elements.Length is 0 or > MaxAutomata)
        {
            throw root["system"].Error(Invariant($"expected 1 to {MaxAutomata:N0} elements"));
        }

        var instances = new List<Instance>();
        foreach (var element in elements)
        {
            element.Allow("automaton", "input-enable");
            if (element.Items("input-enable").Length > 0)
            {
                throw element.Error("\"input-enable\" is not supported");
            }

            var name = element["automaton"].Text;
            var node = automata.GetValueOrDefault(name) ?? throw element.Error($"there is no automaton \"{name}\"");
            while (instances.Exists(instance => instance.Location.Name == name))
            {
                name += Invariant($"#{instances.Count}");
            }

            instances.Add(DeclareAutomaton(node, name));
        }

        return instances;
    }

    private Instance DeclareAutomaton(Node node, string name)
    {
        node.Allow("name", "variables", "restrict-initial", "locations", "initial-locations", "edges", "functions");
        var locations = node.Named("locations");
        var initial = node["initial-locations"].Items().Select(item => (double)LocationOf(item, locations));
        var domain = new Domain(Kind.Int, 0, Math.Max(locations.Count - 1, 0));
        var location = new Variable(name, Declared.Variables.Count, domain)
        {
            Locations = [.. locations.Keys],
            InitialValues = [.. initial.Distinct()],
        };
        Declared.Variables.Add(location);
        var scope = new Scope(global) { Functions = node.Named("functions") };
        Declared.Read(node, scope, name + ".");
        foreach (var (index, place) in locations.Values.Index())
        {
            place.Allow("name", "transient-values");
            foreach (var given in place.Items("transient-values"))
            {
                AddLocationValue(given, scope, location, index);
            }
        }

        return new Instance(node, scope, location, locations);
    }

    private void AddLocationValue(Node given, Scope scope, Variable automaton, int location)
    {
        given.Allow("ref", "value");
        var name = given["ref"];
        while (name.Operator == "aa")
        {
            name = name["exp"];
        }

        var value = new LocationValue(
            automaton.Slot, location, new(() => [.. ReadAssignment(given, scope, Moment.Location)]));
        foreach (var slot in Arrays.Flatten(scope.FindSlots(name)))
        {
            var target = Declared.Variables[(int)slot.Constant!];
            if (!target.IsTransient)
            {
                throw given.Error($"{target.Name} is not transient, so a location cannot give it a value");
            }

            target.LocationValues.Add(value);
        }
    }

    private void AddSynchronisation(Node sync, List<Instance> instances)
    {
        sync.Allow("synchronise", "result");
        var entries = sync["synchronise"].Items();
        var parts = entries.Zip(instances).Where(part => part.First.Json.ValueKind != JsonValueKind.Null).ToList();
        if (entries.Length != instances.Count || parts.Count == 0)
        {
            throw sync.Error(Invariant($"expected {instances.Count} entries, of which at least one is an action"));
        }

        int[] joined = [.. parts.Select(part => Port(part.Second, ActionOf(part.First)))];
        var result = sync.Find("result");
        var label = (result is { Json.ValueKind: not JsonValueKind.Null } ? result : parts[0].First).Text;
        while (moves.Exists(move => move.Label == label && move.Ports.SequenceEqual(joined)))
        {
            label += Invariant($"#{moves.Count}");
        }

        moves.Add(new Move(label, joined));
    }

    private string ActionOf(Node name) =>
        actions.ContainsKey(name.Text) ? name.Text : throw name.Error($"the action \"{name.Text}\" is not declared");

    private int Port(Instance instance, string? action)
    {
        var key = (instance.Location.Name, action);
        ports.TryAdd(key, ports.Count);
        return ports[key];
    }

    private Automaton ReadEdges(Instance instance)
    {
        var name = instance.Location.Name;
        moves.Add(new Move("", [Port(instance, null)]));
        var leaving = instance.Locations.Select(_ => new List<Edge>()).ToArray();
        var blocked = new SortedSet<string>(StringComparer.Ordinal);
        foreach (var (index, node) in instance.Node["edges"].Items().Index())
        {
            node.Allow("location", "action", "guard", "destinations");
            var action = node.Find("action") is { } label ? ActionOf(label) : null;
            if (!ports.TryGetValue((name, action), out var port))
            {
                blocked.Add(action!);
                continue;
            }

            var guard = compiler.Condition(node.Find("guard"), instance.Scope);
            var destinations = node["destinations"].Items().Select(item => ReadDestination(item, instance));
            var edge = new Edge(Invariant($"{name}.{index}"), edges, port, guard, [.. destinations], node);
            leaving[LocationOf(node["location"], instance.Locations)].Add(edge);
            edges++;
        }

        if (blocked.Count > 0)
        {
            warn($"{name} never takes these actions, as \"syncs\" does not list them: {string.Join(", ", blocked)}");
        }

        return new Automaton(instance.Location, leaving, ReadRestrictions(instance));
    }

    private Destination ReadDestination(Node node, Instance instance)
    {
        node.Allow("location", "probability", "assignments");
        var holder = node.Find("probability");
        holder?.Allow("exp");
        var probability = holder is null
            ? Term.Of(Kind.Int, 1)
            : compiler.Compile(holder["exp"], instance.Scope, Moment.State).AsNumber(holder);
        var assignments = node.Items("assignments")
            .SelectMany(item => ReadAssignment(item, instance.Scope, Moment.Step));
        var location = LocationOf(node["location"], instance.Locations);
        return new Destination(instance.Location, location, probability, [.. assignments]);
    }

    private IEnumerable<Assignment> ReadAssignment(Node node, Scope scope, Moment moment)
    {
        node.Allow("ref", "value", "index");
        var target = compiler.Target(node["ref"], scope, moment);
        var value = compiler.Compile(node["value"], scope, moment);
        var index = 0;
        if (node.Find("index") is { } given
            && (given.Json.ValueKind != JsonValueKind.Number || !given.Json.TryGetInt32(out index)))
        {
            throw given.Expected("an integer");
        }

        return Arrays.Zip(target, value, node).Select(part => new Assignment(part.Target, part.Value, index, node));
    }

    private sealed record Instance(
        Node Node, Scope Scope, Variable Location, OrderedDictionary<string, Node> Locations);
}
