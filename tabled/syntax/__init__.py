"""Prolog text: reading it into terms, writing terms back, and translating grammar rules."""
