"""The widgets for the confusion model, the lexicon's confusable pairs, and vocabulary design."""
