"""The Python that runs in the reader's browser, beside the library.

There it is called ``_book``, as a lecturer's own module may be called ``tools``. So its imports of
its own modules are relative.
"""
