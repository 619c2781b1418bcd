using System.Globalization;
using System.Text;

namespace OpcBridge.Configuration.Text;

/// <summary>Sees through the ways in which keyboards, input methods and word processors spell the same thing.</summary>
internal static class Spelling
{
    private const int QuotedLength = 80;

    /// <summary>Full-width forms and typographic dashes as ASCII. For codes and numbers, never for a user's own words.</summary>
    public static string Fold(string text) => Ascii.IsValid(text) ? text.Trim() : string.Concat(text.Select(Fold)).Trim();

    /// <summary>What is left of a key or keyword without case and word breaks: <c>stop_bits</c> is <c>stopBits</c>.</summary>
    public static string Keyword(string text)
    {
        var folded = Fold(text).ToLowerInvariant();
        return folded is [>= 'a' and <= 'z', ..] ? folded.Replace(" ", "").Replace("_", "").Replace("-", "") : folded;
    }

    /// <summary>The candidate that <paramref name="typed"/> is a slip of the fingers away from, if any.</summary>
    public static string? Nearest(string typed, IEnumerable<string> candidates)
    {
        var word = Keyword(typed);
        var tolerance = Math.Clamp(word.Length / 3, 1, 3);
        return candidates
            .Select(candidate => (Candidate: candidate, Distance: Distance(word, Keyword(candidate), tolerance)))
            .Where(match => match.Distance <= tolerance)
            .OrderBy(match => match.Distance)
            .Select(match => match.Candidate)
            .FirstOrDefault();
    }

    /// <summary>A remedy that begins with "Did you mean …?" when a candidate is near.</summary>
    public static string Suggest(string typed, IEnumerable<string> candidates, string otherwise) =>
        Nearest(typed, candidates) is { } nearest ? $"Did you mean '{nearest}'? {otherwise}" : otherwise;

    /// <summary>"a, b or c".</summary>
    public static string Either<T>(IEnumerable<T> choices) => choices.Select(choice => $"{choice}").ToArray() switch
    {
        [.. { Length: > 0 } others, var last] => $"{string.Join(", ", others)} or {last}",
        var one => string.Concat(one),
    };

    /// <summary>A user's text inside a message: on one line, short, and unable to steer a terminal.</summary>
    public static string Quote(string text)
    {
        var shown = text.EnumerateRunes().Take(QuotedLength).Select(rune => IsControl(rune) ? $"\\u{rune.Value:X4}" : rune.ToString());
        return $"'{string.Concat(shown)}{(text.EnumerateRunes().Skip(QuotedLength).Any() ? "…" : "")}'";
    }

    /// <summary>Control characters, line separators, and the marks that turn the direction of writing around.</summary>
    public static bool IsControl(Rune rune) =>
        Rune.GetUnicodeCategory(rune) is UnicodeCategory.Control or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator
        || rune.Value is (>= 0x202A and <= 0x202E) or (>= 0x2066 and <= 0x2069);

    private static char Fold(char character) => character switch
    {
        >= '！' and <= '～' => (char)(character - '！' + '!'),
        (>= '\u2010' and <= '\u2015') or '\u2212' or '\uFE63' => '-',
        '。' or '｡' => '.',
        '、' => ',',
        '〜' or '∼' => '~',
        _ => character,
    };

    // Edits between two words, where swapping neighbours is one edit: the commonest slip, which Levenshtein counts as two.
    private static int Distance(string a, string b, int limit)
    {
        if (Math.Abs(a.Length - b.Length) > limit)
        {
            return int.MaxValue;
        }

        var edits = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                edits[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1, edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
                }
            }
        }

        return edits[a.Length, b.Length];
    }
}
