namespace OpcBridge.Ua.Subscriptions;

internal static class Ids
{
    /// <summary>The next id that is neither 0 (Part 4, 7.19) nor, after a roll-over, still in use.</summary>
    public static uint Next(ref uint last, Func<uint, bool> isInUse)
    {
        do
        {
            last++;
        }
        while (last == 0 || isInUse(last));
        return last;
    }
}
