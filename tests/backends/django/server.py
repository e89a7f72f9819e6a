"""A Django REST framework API in one file. Prints its port, then serves on loopback.

Uploads go to the working directory.
"""

from pathlib import Path
from wsgiref.simple_server import WSGIRequestHandler, make_server

import django
from django.conf import settings

settings.configure(
    SECRET_KEY="for tests only",
    ALLOWED_HOSTS=["127.0.0.1"],
    INSTALLED_APPS=[__name__],
    ROOT_URLCONF=__name__,
    USE_TZ=True,
    TIME_ZONE="UTC",
    DEFAULT_AUTO_FIELD="django.db.models.AutoField",
    DATABASES={"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": ":memory:"}},
    MEDIA_URL="/files/",
    MIDDLEWARE=["django.middleware.common.CommonMiddleware"],
    REST_FRAMEWORK={
        "DEFAULT_AUTHENTICATION_CLASSES": [],
        "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
        "UNAUTHENTICATED_USER": None,
    },
)
django.setup()

from django.core.wsgi import get_wsgi_application
from django.db import connection, models
from django.urls import include, path
from django.utils.text import slugify
from django.views.decorators.csrf import csrf_protect, ensure_csrf_cookie
from rest_framework import exceptions, generics, pagination, routers, serializers, viewsets
from rest_framework.response import Response


class Base(models.Model):
    class Meta:
        abstract = True
        ordering = ["id"]


class Project(Base):
    name = models.CharField(max_length=100)


class WorkItem(Base):
    short_title = models.CharField(max_length=100)
    is_done = models.BooleanField(default=False)
    due_at = models.DateTimeField(null=True)
    parent_project = models.ForeignKey(
        Project, models.SET_NULL, null=True, related_name="work_items"
    )


class Profile(Base):
    display_name = models.CharField(max_length=100)


class Tag(Base):
    name = models.CharField(max_length=100)


class Article(Base):
    title = models.CharField(max_length=100)
    body = models.TextField(null=True)
    slug = models.SlugField(null=True)
    is_public = models.BooleanField(default=True)
    lock_version = models.IntegerField(default=0)
    project = models.ForeignKey(Project, models.SET_NULL, null=True)
    tags = models.ManyToManyField(Tag, blank=True, related_name="articles")


class Album(Base):
    name = models.CharField(max_length=100)


class Photo(Base):
    alt_text = models.TextField()
    image = models.FileField(null=True)
    is_public = models.BooleanField(default=True)
    rank = models.IntegerField(null=True)
    taken_at = models.DateTimeField(null=True)
    details = models.JSONField(null=True)
    album = models.ForeignKey(Album, models.SET_NULL, null=True, related_name="photos")
    tags = models.ManyToManyField(Tag, blank=True)


class Shop(Base):
    slug = models.SlugField(unique=True)


class Receipt(Base):
    message = models.CharField(max_length=100)
    # Text, since SQLite rounds a decimal.
    amount = models.CharField(max_length=40, null=True)
    paid_at = models.DateTimeField(null=True)
    shop = models.ForeignKey(Shop, models.CASCADE, default=1)


class WorkItemSerializer(serializers.ModelSerializer):
    class Meta:
        model = WorkItem
        fields = "__all__"

    def validate(self, data):
        if data.get("is_done") and not data.get("parent_project"):
            raise serializers.ValidationError("Finished work needs a project.")
        return data


class ProjectSerializer(serializers.ModelSerializer):
    class Meta:
        model = Project
        fields = ["id", "name", "work_items"]
        extra_kwargs = {"work_items": {"required": False}}


class HyperlinkedWorkItemSerializer(serializers.HyperlinkedModelSerializer):
    class Meta:
        model = WorkItem
        fields = ["id", "url", "short_title", "parent_project"]


class HyperlinkedProjectSerializer(serializers.HyperlinkedModelSerializer):
    class Meta:
        model = Project
        fields = ["id", "url", "name", "work_items"]


class NestedProjectSerializer(ProjectSerializer):
    work_items = WorkItemSerializer(many=True, read_only=True)


class ProfileSerializer(serializers.ModelSerializer):
    class Meta:
        model = Profile
        fields = ["display_name"]


class TagSerializer(serializers.ModelSerializer):
    class Meta:
        model = Tag
        fields = ["id", "name", "articles"]
        extra_kwargs = {"articles": {"required": False, "write_only": True}}

    def to_representation(self, tag):
        link = f"/api/articles/?tag={tag.id}&page_size=2"
        return {**super().to_representation(tag), "articles": link}


class ArticleSerializer(serializers.ModelSerializer):
    class Meta:
        model = Article
        fields = "__all__"

    def to_representation(self, article):
        view = self.context["view"]
        summary = "title,is_public" if view.action == "list" else None
        names = view.request.query_params.get("fields", summary)
        fields = super().to_representation(article)
        return {name: fields[name] for name in ["id", *names.split(",")]} if names else fields


class PhotoSerializer(serializers.ModelSerializer):
    image_hex = serializers.SerializerMethodField()

    class Meta:
        model = Photo
        fields = "__all__"

    def get_image_hex(self, photo):
        return Path(photo.image.path).read_bytes().hex() if photo.image else None


class AlbumPhotoSerializer(PhotoSerializer):
    id = serializers.IntegerField(required=False)


class AlbumSerializer(serializers.ModelSerializer):
    photos = AlbumPhotoSerializer(many=True)

    class Meta:
        model = Album
        fields = ["id", "name", "photos"]

    def create(self, data):
        return self.update(Album.objects.create(), data)

    def update(self, album, data):
        for fields in data.pop("photos", []):
            photo = Photo.objects.filter(id=fields.pop("id", None)).first() or Photo.objects.create()
            PhotoSerializer().update(photo, {**fields, "album": album})
        return super().update(album, data)


class ShopSerializer(serializers.HyperlinkedModelSerializer):
    class Meta:
        model = Shop
        fields = ["id", "url", "slug"]
        extra_kwargs = {"url": {"lookup_field": "slug"}}


class ReceiptSerializer(serializers.HyperlinkedModelSerializer):
    amount = serializers.DecimalField(30, 20, required=False, allow_null=True)

    class Meta:
        model = Receipt
        fields = ["id", "message", "amount", "paid_at", "shop"]
        extra_kwargs = {"shop": {"lookup_field": "slug"}}


class Pages(pagination.PageNumberPagination):
    page_size_query_param = "page_size"


def viewset(serializer):
    class ViewSet(viewsets.ModelViewSet):
        queryset = serializer.Meta.model.objects.all()
        serializer_class = serializer
        pagination_class = Pages

    return ViewSet


class LinkedPages(pagination.PageNumberPagination):
    """The custom pagination of the framework's guide."""

    page_size = 2

    def get_paginated_response(self, data):
        links = {"next": self.get_next_link(), "previous": self.get_previous_link()}
        return Response({"links": links, "count": self.page.paginator.count, "results": data})


class ShopViewSet(viewset(ShopSerializer)):
    lookup_field = "slug"


class ReceiptViewSet(viewset(ReceiptSerializer)):
    pagination_class = LinkedPages

    def get_queryset(self):
        ids = self.request.query_params.getlist("ids")
        return Receipt.objects.filter(id__in=ids) if ids else Receipt.objects.all()


class Conflict(exceptions.APIException):
    status_code = 409


class Expired(exceptions.APIException):
    status_code = 401


class ArticleViewSet(viewset(ArticleSerializer)):
    def get_queryset(self):
        if "Authorization" in self.request.headers:
            raise Expired()
        tag = self.request.query_params.get("tag")
        return Article.objects.filter(tags=tag) if tag else Article.objects.all()

    def perform_create(self, serializer):
        serializer.save(slug=slugify(serializer.validated_data["title"]))

    def perform_update(self, serializer):
        current = serializer.instance.lock_version
        if serializer.validated_data.get("lock_version", current) != current:
            raise Conflict()
        serializer.save(lock_version=current + 1)


class ProfileView(generics.RetrieveUpdateAPIView):
    serializer_class = ProfileSerializer

    def get_object(self):
        return Profile.objects.get()


router = routers.SimpleRouter()
router.register("projects", viewset(ProjectSerializer))
router.register("work-items", viewset(WorkItemSerializer))
router.register("tags", viewset(TagSerializer))
router.register("articles", ArticleViewSet)
router.register("albums", viewset(AlbumSerializer))
router.register("photos", viewset(PhotoSerializer))
router.register("shops", ShopViewSet)
router.register("receipts", ReceiptViewSet)
router.register("hyperlinked/projects", viewset(HyperlinkedProjectSerializer), "linked-project")
router.register("hyperlinked/work-items", viewset(HyperlinkedWorkItemSerializer), "linked-item")
router.register("nested/projects", viewset(NestedProjectSerializer), "nested-project")

urlpatterns = [
    path("api/", include(router.urls)),
    path("api/profile/", ProfileView.as_view()),
    path("session/profile/", ensure_csrf_cookie(csrf_protect(lambda r: ProfileView.as_view()(r)))),
]


class QuietHandler(WSGIRequestHandler):
    def log_message(self, *args):
        pass


with connection.schema_editor() as editor:
    for model in (Project, WorkItem, Profile, Tag, Article, Album, Photo, Shop, Receipt):
        editor.create_model(model)
Profile.objects.create(display_name="Ada")
Shop.objects.create(slug="corner")

server = make_server("127.0.0.1", 0, get_wsgi_application(), handler_class=QuietHandler)
print(server.server_port, flush=True)
server.serve_forever()
