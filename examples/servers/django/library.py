"""A Django REST framework service in one file. drf-spectacular writes its OpenAPI document, with default settings."""
import os
import sys

import django
from django.conf import settings

settings.configure(
    SECRET_KEY="only for these tests",
    ALLOWED_HOSTS=["127.0.0.1"],
    ROOT_URLCONF=__name__,
    USE_TZ=True,
    DEFAULT_AUTO_FIELD="django.db.models.AutoField",
    INSTALLED_APPS=["rest_framework", "drf_spectacular"],
    DATABASES={"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": os.environ["LIBRARY_DATABASE"]}},
    REST_FRAMEWORK={
        "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
        "DEFAULT_AUTHENTICATION_CLASSES": [],
        "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
        "DEFAULT_PAGINATION_CLASS": "rest_framework.pagination.PageNumberPagination",
        "PAGE_SIZE": 20,
        "UNAUTHENTICATED_USER": None,
    },
    SPECTACULAR_SETTINGS={"TITLE": "Library"},
)
django.setup()

from django.core.management import call_command
from django.db import connection, models
from django.urls import path
from drf_spectacular.views import SpectacularAPIView
from rest_framework import filters, routers, serializers, viewsets


class Author(models.Model):
    name = models.CharField(max_length=50)
    email = models.EmailField(blank=True)

    class Meta:
        app_label = "library"
        ordering = ["id"]


class Book(models.Model):
    title = models.CharField(max_length=100)
    author = models.ForeignKey(Author, on_delete=models.CASCADE)
    state = models.CharField(max_length=5, choices=[("draft", "Draft"), ("live", "Live")], default="draft")
    price = models.DecimalField(max_digits=6, decimal_places=2, null=True)
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        app_label = "library"
        ordering = ["id"]


class AuthorSerializer(serializers.ModelSerializer):
    class Meta:
        model = Author
        fields = "__all__"


class BookSerializer(serializers.ModelSerializer):
    class Meta:
        model = Book
        fields = "__all__"


class Authors(viewsets.ModelViewSet):
    queryset = Author.objects.all()
    serializer_class = AuthorSerializer


class Books(viewsets.ModelViewSet):
    queryset = Book.objects.all()
    serializer_class = BookSerializer
    filter_backends = [filters.SearchFilter, filters.OrderingFilter]
    search_fields = ["title"]


router = routers.SimpleRouter()
router.register("authors", Authors)
router.register("books", Books)
urlpatterns = [path("schema/", SpectacularAPIView.as_view()), *router.urls]

with connection.schema_editor() as editor:
    editor.create_model(Author)
    editor.create_model(Book)
call_command("runserver", sys.argv[1], use_reloader=False)
