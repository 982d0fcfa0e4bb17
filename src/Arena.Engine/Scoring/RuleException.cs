namespace Arena.Engine;

/// <summary>An agent or an environment broke the rules of play.</summary>
internal sealed class RuleException(string message) : InvalidOperationException(message);
