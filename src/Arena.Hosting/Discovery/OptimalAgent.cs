namespace Arena.Hosting;

/// <summary>The one agent that is no plugin. It needs the oracle, which no plugin may see.</summary>
internal static class OptimalAgent
{
    public const string Name = "optimal";

    public const string Description =
        "Follows the optimal policy, which the host tells it. A reference, with regret 0.";

    /// <summary>Whether a request is for this agent. Throws if it is, and gives options.</summary>
    public static bool IsRequested(PluginRequest request)
    {
        if (!request.Use.Equals(Name, StringComparison.OrdinalIgnoreCase))
        {
            return false;
        }

        var faults = new List<string>();
        new OptionBinder(Name, properties: [], folder: "", faults).Bind(request.With);
        return faults.Count == 0 ? true : throw new InputException(string.Join('\n', faults));
    }
}
